import { inputError, type Warning } from '../errors.ts';
import type { Spec } from '../specification.ts';
import type { Arithmetic, ArithmeticReport } from './arithmetic.ts';
import type { CicStructure } from './cic.ts';
import type { Equalizer } from './equalizer.ts';
import type { Filter, Section } from './filter.ts';

/** The highest version that is read. A design is written in the lowest that holds it: see `formatVersionOf`. */
export const DESIGN_FORMAT_VERSION = 2;

/** One row of the verdict: what was wanted and what was measured. */
export interface BandReport {
  name: string;
  /** `constraint` is a row with no band, such as a bound on the taps. */
  kind: 'pass' | 'stop' | 'target' | 'constraint';
  /** Edges in the specification's unit: hertz with a sample rate, else fractions of Nyquist. */
  low?: number;
  high?: number;
  /** What the figures are: "ripple", "attenuation", "error"... */
  figure: string;
  /** "dB", "samples", or empty for a plain number. */
  unit: string;
  /** `null` when no limit was given, as are `margin` and `met`. */
  wanted: number | null;
  reached: number;
  /** For peak-to-peak ripple: the middle of the gain's range, in dB above the desired gain. It reduces the margin. */
  offset?: number;
  /** The distance from the limit: positive when it is met. */
  margin: number | null;
  met: boolean | null;
  worstFrequency?: number;
  /** In a cascade: the index of the stage whose own limit this is. Rows of the mask have none. */
  stage?: number;
}

/** One of the chains that a rate converter's search designed. Each meets the limits. */
export interface ChainSummary {
  /** Its factors, such as "↓4 ↑2↓3". */
  description: string;
  multiplicationsPerInput: number;
  /** With a CIC stage: the multiplications that remain when it is built from adders. */
  multiplicationsBesideCic?: number;
  coefficients: number;
  /** The group delay at DC, in input samples. */
  delay: number;
  /** The specification that designs this chain. */
  spec: Spec;
}

/** What a method knows about its own result, beyond what can be measured. */
export interface Evidence {
  lowerBound?: number;
  optimal?: boolean;
  iterations?: number;
  /** For a rate converter: the chains that were designed, cheapest first. The first is the result. */
  chains?: ChainSummary[];
  /** Further figures that a method reports, by name. `details.ts` lists them. */
  details?: Record<string, number | string | boolean | number[]>;
}

/** A gain between the bands that is more than 0.5 dB above the passband's upper limit. */
export interface TransitionPeak {
  /** In the specification's unit. */
  frequency: number;
  gainDb: number;
}

/** What a design's own arithmetic came to. Only fixed point has word lengths, which count the sign. */
export interface RoundingReport {
  /** The largest change of the frequency response, in dB relative to its peak. */
  deviation: number;
  /** Of the coefficients. Several stages each have their own fraction length, in `stages`. */
  bits?: number;
  fractionalBits?: number;
  /** Of input and output samples. */
  dataBits?: number;
  /** Of the widest state of any sections. */
  stateBits?: number;
}

export interface Report extends Evidence {
  /** `null` when no limit was given. */
  meetsSpec: boolean | null;
  stable: boolean;
  /** The largest weighted error of the final coefficients; `null` when there is no band to measure. */
  error: number | null;
  multipliers: number;
  /** Where stages change the rate. Symmetry is not used, 0 and ±1 are free, and an IIR halfband is an allpass pair. */
  multiplicationsPerInput?: number;
  bands: BandReport[];
  transitionPeak?: TransitionPeak;
  /** Present for any arithmetic but float64. */
  arithmetic?: ArithmeticReport;
  /** Present where the specification has `arithmetic`. */
  rounding?: RoundingReport;
  warnings: Warning[];
}

/**
 * Inserts `up` - 1 zeros after each sample, filters by B(z^period), `a` and `sos`, and keeps every `down`-th
 * sample, starting with the first. A stage of sections has `b: [1]`.
 */
export interface Stage {
  name: string;
  b: number[];
  period: number;
  a?: number[];
  sos?: Section[];
  up?: number;
  down?: number;
  /** Present where the coefficients were rounded. The default is float64. */
  arithmetic?: Arithmetic;
  /** In a cascade: the index of the specification's stage that this one comes from. */
  source?: number;
  /** Present where the taps are exactly those of a CIC filter. */
  cic?: CicStructure;
}

/** A filter's coefficients as files hold them: `b` (and `bImag`), `sos`, or imported `b` and `a`. */
export interface Coefficients {
  b?: number[];
  bImag?: number[];
  a?: number[];
  sos?: Section[];
}

export interface DesignResult extends Coefficients {
  formatVersion: number;
  spec: Spec;
  /** `null` for normalized frequencies: the filter then applies to any signal. */
  sampleRate: number | null;
  /** Present where stages change the rate; `null` without a sample rate. */
  outputSampleRate?: number | null;
  order: number;
  /** Stages in series. Unless they make one FIR filter or one set of sections, there is no `b` or `sos`. */
  stages?: Stage[];
  /** For a parametric equalizer: the bands that the sections were made from. */
  equalizer?: Equalizer;
  report: Report;
  /** With `spec.arithmetic`, the coefficients and the report above are the rounded ones. This is the float64 filter. */
  exact?: Coefficients & Pick<DesignResult, 'order' | 'stages' | 'report'>;
}

/** The whole as one filter. Use `systemOf` or `implementationOf` where a design of several stages will do. */
export function filterOf({ b, bImag, a, sos }: Coefficients): Filter {
  if (sos) return { kind: 'sos', sos };
  if (!b)
    throw inputError(
      'several-stages',
      'This needs a single filter, and the design has several stages. Choose one.',
    );
  if (a) return { kind: 'transfer', b, a };
  return bImag ? { kind: 'fir', b, bImag } : { kind: 'fir', b };
}

export function coefficientsOf(filter: Filter): Coefficients {
  const { kind, ...coefficients } = filter;
  return coefficients;
}
