import type { Handlers } from '../handler.ts';

export const exportHandlers: Handlers<'export'> = {
  // Nothing is written, so a preview that is no longer wanted can be ended soon.
  'export/render': (input, { run }) => run('export/render', input, { grace: 500 }),
};
