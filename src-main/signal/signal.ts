import type { SignalDescription } from '../../src-shared/signal/info.ts';
import type { Layout } from '../formats/table/layout.ts';
import type { Scan } from '../formats/table/scan.ts';
import type { Timing } from '../formats/table/timing.ts';
import type { WavFile } from '../formats/wav/read-header.ts';
import type { Samples } from './samples.ts';

/** An open signal file. It lasts as long as the workspace it was opened in. */
export interface Signal {
  path: string;
  description: SignalDescription;
  /** The share by which a filter's rate may differ from the signal's. */
  rateTolerance: number;
  /** Some columns, counted from 1. Missing values are not finite. */
  samples(columns: number[]): Samples;
  wav?: WavFile;
  table?: { layout: Layout; scan: Scan; timing: Timing };
}
