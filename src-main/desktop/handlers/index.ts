import type { Handlers } from '../handler.ts';
import { appHandlers } from './app.ts';
import { designHandlers } from './design.ts';
import { exportHandlers } from './export.ts';
import { fileHandlers } from './files.ts';
import { projectHandlers } from './projects.ts';
import { signalHandlers } from './signals.ts';

export const HANDLERS: Handlers = {
  ...appHandlers,
  ...designHandlers,
  ...exportHandlers,
  ...fileHandlers,
  ...projectHandlers,
  ...signalHandlers,
};
