import type { Progress } from '../../../src-shared/protocol/task.ts';
import type { Handlers } from '../handler.ts';

/** The window shows no message this early, and sending each trial order would slow a quick design. */
const MESSAGE_DELAY_MS = 100;

export const designHandlers: Handlers<'design'> = {
  'design/run'(input, { run, progress }) {
    let isEarly = true;
    let held: Progress | undefined;
    const timer = setTimeout(() => {
      isEarly = false;
      if (held) progress(held);
    }, MESSAGE_DELAY_MS);
    const onProgress = (update: Progress): void => {
      held = isEarly && !update.best && update.error === undefined ? update : undefined;
      if (!held) progress(update);
    };
    return run('design/run', input, { onProgress }).finally(() => clearTimeout(timer));
  },
  'design/round': (input, { run }) => run('design/round', input),
  'design/repairRounding': (input, { run }) => run('design/repairRounding', input),
  'design/readScript': (input, { run }) => run('design/readScript', input),
};
