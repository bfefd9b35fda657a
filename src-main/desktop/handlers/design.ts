import type { Handlers } from '../handler.ts';

export const designHandlers: Handlers<'design'> = {
  'design/run': (input, { run }) => run('design/run', input),
  'design/round': (input, { run }) => run('design/round', input),
  'design/repairRounding': (input, { run }) => run('design/repairRounding', input),
  'design/readScript': (input, { run }) => run('design/readScript', input),
};
