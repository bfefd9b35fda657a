import { z } from 'zod';
import { returns } from './request.ts';
import { fileIdSchema } from './values.ts';

/** Decides which part of the window takes an opened file. */
export type FileKind = 'signal' | 'filter' | 'curve' | 'project';

/** Stands for a file that the user chose. The window never learns or names a path. */
export interface FileHandle {
  id: string;
  name: string;
  kind: FileKind;
}

export interface RecentFile extends FileHandle {
  /** The name of the folder that holds it. */
  folder: string;
}

export const fileRequests = {
  /** Shows the Open dialog. Canceling gives an empty list. */
  'files/choose': returns<FileHandle[]>().given(
    z.object({ kind: z.enum(['signal', 'filter', 'project', 'table', 'any']), many: z.boolean().optional() }),
  ),
  /** Files that the application was asked to open, each given once. */
  'files/takePending': returns<FileHandle[]>().given(z.undefined()),
  'files/recent': returns<RecentFile[]>().given(z.undefined()),
  /** Names the signals that the next start opens again. */
  'files/keepOpen': returns().given(z.object({ files: z.array(fileIdSchema) })),
  'files/reopen': returns<FileHandle[]>().given(z.undefined()),
  'files/readText': returns<string>().given(z.object({ file: fileIdSchema })),
  /** Asks where to save, then writes the content there. Canceling gives `null`. */
  'files/save': returns<FileHandle | null>().given(
    z.object({ name: z.string().min(1).max(1000), content: z.union([z.string(), z.instanceof(Uint8Array)]) }),
  ),
  /** Shows the file in the system's file manager. */
  'files/reveal': returns().given(z.object({ file: fileIdSchema })),
};
