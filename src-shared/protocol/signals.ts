import { z } from 'zod';
import type { ErrorInfo } from '../errors.ts';
import type { FilterReport, SignalDescription } from '../signal/info.ts';
import {
  BATCH_OPTIONS,
  OPTIONS,
  WINDOW_OPTIONS,
  type BatchOptions,
  type WindowOptions,
} from '../signal/options.ts';
import type { OptionType } from '../signal/option-types.ts';
import type { Suggestions } from '../signal/suggestions.ts';
import {
  TEST_SIGNALS,
  type ChannelWaveforms,
  type Excerpt,
  type SignalView,
  type SimulatedRun,
} from '../signal/view.ts';
import type { FileHandle } from './files.ts';
import { returns } from './request.ts';
import { fileIdSchema, resultSchema } from './values.ts';

export interface SavedSignal {
  file: FileHandle;
  report: FilterReport;
}

/** What became of one file of a batch. */
export type BatchOutcome = { input: FileHandle } & (SavedSignal | { error: ErrorInfo });

const MAX_TEST_SIGNAL_FRAMES = 1 << 22;

const testSignal = z.object({
  kind: z.enum(TEST_SIGNALS),
  sampleRate: z.number().positive(),
  frames: z.int().min(2).max(MAX_TEST_SIGNAL_FRAMES),
  onset: z.int().nonnegative(),
  tones: z.array(z.number()).max(32),
  isComplex: z.boolean(),
});

/** Any number passes here, so that one out of range gets the error of `checkOptions`, which is worded for users. */
function schemaOf({ syntax, accepts }: OptionType<unknown>): z.ZodType {
  return syntax === 'number' || syntax === 'rate' ? z.number() : z.custom(accepts);
}

/** No option here names a file: the window reaches files only through their handles. */
const options = z.strictObject(
  Object.fromEntries(WINDOW_OPTIONS.map((name) => [name, schemaOf(OPTIONS[name].type).optional()])),
) as z.ZodType<WindowOptions, WindowOptions>;

const opening = z.object({ source: z.union([fileIdSchema, testSignal]), options });
const filters = z.array(resultSchema).max(32);
const filtering = opening.extend({ filters });
const selection = z.object({ column: z.int(), times: z.tuple([z.number(), z.number()]).nullable() });
const format = z.custom<BatchOptions['format']>(BATCH_OPTIONS.format.type.accepts).optional();

export const signalRequests = {
  'signals/describe': returns<SignalDescription>().given(opening),
  'signals/suggest': returns<Suggestions>().given(opening),
  'signals/view': returns<SignalView>().given(filtering.extend({ selection, isSpectrogram: z.boolean() })),
  'signals/waveforms': returns<ChannelWaveforms[]>().given(
    filtering.extend({ selection, columns: z.array(z.int()).min(1).max(64) }),
  ),
  /** Copies the command line that filters these files in the same way. `filter` is a call or a file's name. */
  'signals/copyCommand': returns().given(
    z.object({
      filter: z.string(),
      files: z.array(fileIdSchema).min(1),
      options,
      format,
      continuous: z.boolean(),
    }),
  ),
  'signals/excerpt': returns<Excerpt>().given(filtering.extend({ selection })),
  'signals/overflows': returns<SimulatedRun>().given(filtering),
  /** Asks where to save. Canceling the dialog gives `null`. */
  'signals/save': returns<SavedSignal | null>().given(filtering.extend({ format })),
  /** Asks for a folder, unless a handle gives one. Canceling the dialog gives `null`. */
  'signals/saveAll': returns<{ folder: FileHandle; outcomes: BatchOutcome[] } | null>().given(
    z.object({
      files: z.array(fileIdSchema).min(1),
      filters,
      options,
      format,
      continuous: z.boolean(),
      /** The folder of an earlier attempt, whose outputs the user has agreed to replace. */
      replaceIn: fileIdSchema.optional(),
    }),
  ),
};
