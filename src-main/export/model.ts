import type { Datapath } from '../../src-shared/arithmetic/datapath.ts';
import type { Warning } from '../../src-shared/errors.ts';
import type { ExportedFilter, ExportOptions, ExportPrecision } from '../../src-shared/export/formats.ts';
import type { FixedPoint } from '../../src-shared/filter/arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { FilterStage } from '../../src-shared/filter/stages.ts';

/** A stage in the export's arithmetic. Its period is written out as zero taps, so `period` is 1. */
export interface ExportStage extends FilterStage {
  /** The prefix of its names in code: the export's identifier, with `_stage1` and so on in a cascade. */
  identifier: string;
}

/** What a format writes: the design, already rounded and measured again. */
export interface ExportModel {
  result: DesignResult;
  /** The design before rounding. */
  exact: DesignResult;
  /** One for a single filter. Their names are the user's text. */
  stages: ExportStage[];
  /** In fixed point: the integer operations, with one stage for each of `stages`. */
  datapath?: Datapath;
  /** In fixed point: the word length of input and output samples. */
  dataBits?: number;
  /** Present where the arithmetic is that of CMSIS-DSP. */
  target?: 'cmsis';
  /** The user's text. Always escape it for the place where it is written. */
  name: string;
  /** Lowercase ASCII that starts with a letter. With a suffix it is no keyword of any language. */
  identifier: string;
  precision: ExportPrecision;
  sampleRate: number | null;
  options: ExportOptions;
  /** A format adds its own before it writes the header. */
  warnings: Warning[];
}

export type Written = Pick<ExportedFilter, 'content' | 'hardware' | 'testbench'>;

export type Writer = (model: ExportModel) => Written['content'] | Written;

export function fixedPointOf({ arithmetic }: FilterStage): FixedPoint {
  if (arithmetic.kind !== 'fixed') throw new Error('this format has only fixed-point precisions');
  return arithmetic;
}
