import { z } from 'zod';
import type { FileHandle } from './files.ts';
import { returns } from './request.ts';

export const THEMES = ['system', 'light', 'dark'] as const;

export const appRequests = {
  'app/copy': returns().given(z.object({ text: z.string() })),
  /** One of the bundled example signals, by its file's name. */
  'app/exampleSignal': returns<FileHandle>().given(
    z.object({ name: z.string().regex(/^[\w-]+\.(wav|csv)$/) }),
  ),
};
