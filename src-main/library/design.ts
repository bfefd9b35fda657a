import { inputError, type Warning } from '../../src-shared/errors.ts';
import type { Section } from '../../src-shared/filter/filter.ts';
import type { DesignResult, Report } from '../../src-shared/filter/result.ts';
import { expandSections } from '../../src-shared/analysis/expand-sections.ts';
import { convolve } from '../../src-shared/numeric/polynomial.ts';
import { windowValues, type WindowSpec } from '../../src-shared/numeric/windows.ts';
import { DESIGN_CALLS, type DesignCallName } from '../../src-shared/spec/call/design-calls.ts';
import { checkedLength, ValueError } from '../../src-shared/spec/script/values/value.ts';
import { windowArgument } from '../../src-shared/spec/catalog/arguments.ts';
import { resolveSpec, withRepairs } from '../../src-shared/spec/resolve.ts';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { withCanonicalNames } from '../../src-shared/spec/validation/canonical.ts';
import { readValue } from '../../src-shared/spec/validation/values.ts';
import { UNWATCHED, type Progress } from '../../src-shared/protocol/task.ts';
import { arithmeticOf } from '../../src-shared/filter/design-arithmetic.ts';
import { withArithmetic } from '../../src-shared/verification/with-arithmetic.ts';
import { design, designContext } from '../design/design.ts';
import type { Outcome, SynchronousDesigner } from '../design/common/designer.ts';
import { designEquiripple } from '../design/fir/equiripple/design.ts';
import { designFir2 } from '../design/fir/frequency-sampling.ts';
import { designLeastSquares } from '../design/fir/least-squares.ts';
import { designFir1 } from '../design/fir/window.ts';
import { designClassical } from '../design/iir/classical.ts';
import { withWorkingRepairs } from '../design/repairs.ts';
import { measuredResult } from '../design/result.ts';
import { checkOptionNames, taskOf } from './arguments.ts';
import { designGeneralButterworth } from '../design/iir/general-butterworth.ts';
import { usesCoefficientOptions } from '../../src-shared/spec/catalog/coefficient-options.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import { specAtRate } from '../../src-shared/spec/sample-rate.ts';
import type { ScriptOptions } from '../../src-shared/spec/script/reading.ts';
import { loadSpecText, type LoadedSource } from '../sources/specification.ts';

export { printCall } from '../../src-shared/spec/call/print.ts';
export { readCall } from '../../src-shared/spec/call/read.ts';
export type { WindowSpec };

export interface DesignOptions extends ScriptOptions {
  /**
   * In hertz, for a source that has no rate. A `designfilt` specification takes it as its `SampleRate`. A normalized
   * call such as `butter(4, 0.3)` stays the same filter. A source with another rate is refused.
   */
  sampleRate?: number;
  /** Seconds after which an optimizer returns its best filter. */
  timeLimit?: number;
  onProgress?(progress: Progress): void;
  /** The design runs in the caller's thread, so abort it from `onProgress`. An optimizer keeps its best filter. */
  signal?: AbortSignal;
}

type Vector = ArrayLike<number>;
/** What follows the required arguments, in MATLAB's order, or an object of named ones. */
type Optional = string | number | boolean | Vector | WindowSpec | Record<string, unknown> | undefined;

/** Plain taps. The measured `report` is a non-enumerable property, so loops and JSON skip it. */
export type Taps = number[] & { readonly report: Report };

/** A design result in sections. `b` and `a` are multiplied out when they are read. */
export type IirDesign = DesignResult & {
  sos: Section[];
  readonly b: number[];
  readonly a: number[];
  /** MATLAB's `"ctf"` form: a row for each section, gain included. A band filter's sections are of order 4. */
  readonly B: number[][];
  readonly A: number[][];
};

function asInputError<T>(caller: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ValueError ? inputError('bad-argument', `${caller}: ${error.message}`) : error;
  }
}

function specOf(name: DesignCallName, given: unknown[]): Spec {
  // An argument that is left out before others keeps its place, as MATLAB's [] does.
  const values = given
    .slice(0, given.findLastIndex((value) => value !== undefined) + 1)
    .map((value) => (ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : (value ?? [])));
  const last = values.at(-1);
  const hasNamed = typeof last === 'object' && last !== null && !Array.isArray(last);
  const input = {
    positional: hasNamed ? values.slice(0, -1) : values,
    named: hasNamed ? Object.entries(last) : [],
  };
  return asInputError(name, () => withCanonicalNames(DESIGN_CALLS[name](input)));
}

/**
 * Designs a filter and measures it against its specification. It also takes MATLAB's list of names and values.
 *
 * @param specOrCall A specification, a script, or the text of a call such as `designfilt('lowpassfir', ...)`.
 * @param options A sample rate, a time limit, a progress callback, an abort signal, and the options for a script.
 * @example
 * const lowpass = await designfilt({
 *   response: 'lowpassfir',
 *   passbandFrequency: 400,
 *   stopbandFrequency: 550,
 *   sampleRate: 2000,
 * });
 * lowpass.report.meetsSpec; // => true
 *
 * const ecg = await designfilt({
 *   response: 'cascade',
 *   sampleRate: 500,
 *   stages: [{ response: 'highpassiir', filterOrder: 2, halfPowerFrequency: 0.5 }, { b: [0.5, 0.5] }],
 * });
 * ecg.stages.length; // => 2
 *
 * const weighting = await designfilt({ response: 'weighting', standard: 'A', sampleRate: 48000 });
 * Math.round(20 * Math.log10(freqz(weighting, [100], 48000).magnitude[0])); // => -19
 *
 * const { equalizer } = await designfilt('Filter 1: ON PK Fc 1200 Hz Gain -4.5 dB Q 2.5', { sampleRate: 48000 });
 * equalizer.bands[0].gainDb; // => -4.5
 */
export function designfilt(specOrCall: Spec | string, options?: DesignOptions): Promise<DesignResult>;
export function designfilt(response: string, ...namesAndValues: unknown[]): Promise<DesignResult>;
export async function designfilt(first: Spec | string, ...rest: unknown[]): Promise<DesignResult> {
  if (typeof first === 'string' && /^\w+$/.test(first)) return design(specOf('designfilt', [first, ...rest]));
  const options = (rest[0] ?? {}) as DesignOptions;
  checkOptionNames(options, ['sampleRate', 'timeLimit', 'onProgress', 'signal', 'language', 'pick', 'set']);
  const { sampleRate, timeLimit } = options;
  if (timeLimit !== undefined && !(timeLimit > 0 && Number.isFinite(timeLimit))) {
    throw inputError('bad-argument', 'timeLimit must be a number of seconds above 0.', {
      field: 'timeLimit',
    });
  }
  const source: LoadedSource =
    typeof first === 'string' ? await loadSpecText(first, options) : { spec: first, isNormalized: false };
  source.warnings?.forEach(emitWarning);
  return design(specAtRate(source, sampleRate), taskOf(options), timeLimit);
}

/** Bare coefficients give no reason to look at a report, so their warnings also go to `process.emitWarning`. */
function emitWarning({ code, message }: Warning): void {
  process.emitWarning(message, { type: 'TapwrightWarning', code });
}

/** Those that the repairs of a MATLAB-style call can lead to. */
const TRIAL_DESIGNERS = {
  fir1: designFir1,
  classical: designClassical,
  generalButterworth: designGeneralButterworth,
};

function designSync(name: DesignCallName, given: unknown[], designer: SynchronousDesigner): DesignResult {
  const input = specOf(name, given);
  let spec: ResolvedSpec;
  let outcome: Outcome;
  try {
    spec = resolveSpec(input);
    if (usesCoefficientOptions(spec))
      throw inputError(
        'bad-argument',
        `${name} returns at once, and takes no design margin or coefficient format. Give them to designfilt.`,
      );
    outcome = designer(spec, spec.response.bands(spec), designContext(spec, UNWATCHED));
  } catch (error) {
    throw withWorkingRepairs(withRepairs(error, input), TRIAL_DESIGNERS);
  }
  const result = withArithmetic(measuredResult(spec, outcome), arithmeticOf(spec.given));
  result.report.warnings.forEach(emitWarning);
  return result;
}

function tapsOf({ b = [], report }: DesignResult): Taps {
  return Object.defineProperty(b, 'report', { value: report }) as Taps;
}

/** The numerators (from column 0) or denominators (from column 3) of the cascaded transfer functions. */
function cascadeRows({ sos = [], spec }: DesignResult, column: number): number[][] {
  const rows = sos.map((section) => section.slice(column, column + 3));
  const shape = findResponse(spec.response)?.shape;
  if (shape !== 'bandpass' && shape !== 'bandstop') return rows;
  return Array.from({ length: Math.ceil(rows.length / 2) }, (_, index) =>
    convolve(rows[2 * index], rows[2 * index + 1] ?? [1, 0, 0]),
  );
}

function iirOf(result: DesignResult): IirDesign {
  let expanded: ReturnType<typeof expandSections> | undefined;
  const expand = (): NonNullable<typeof expanded> => {
    if (expanded) return expanded;
    expanded = expandSections({ kind: 'sos', sos: result.sos ?? [] });
    if (expanded.warning) emitWarning(expanded.warning);
    return expanded;
  };
  return Object.defineProperties(result, {
    b: { get: () => expand().b },
    a: { get: () => expand().a },
    B: { get: () => cascadeRows(result, 0) },
    A: { get: () => cascadeRows(result, 3) },
  }) as IirDesign;
}

/**
 * An FIR filter by the window method, with a Hamming window by default.
 *
 * @param order The filter order, which is one less than the number of taps.
 * @param cutoffs The 6 dB frequencies, as fractions of Nyquist.
 * @param more Optionally a type such as `'high'` or `'stop'`, a window such as `['kaiser', 5]`, and `'noscale'`.
 * @example
 * const taps = fir1(30, [0.2, 0.5], 'stop', ['kaiser', 5]);
 * taps.length; // => 31
 */
export function fir1(order: number, cutoffs: number | Vector, ...more: Optional[]): Taps {
  return tapsOf(designSync('fir1', [order, cutoffs, ...more], designFir1));
}

/**
 * An FIR filter by frequency sampling.
 *
 * @param order The filter order, which is one less than the number of taps.
 * @param frequencies Fractions of Nyquist, from 0 to 1. A repeated one makes a step.
 * @param amplitudes The gain at each frequency. It is interpolated linearly between them.
 * @param more Optionally the grid size, the ramp size and a window.
 * @example
 * fir2(30, [0, 0.6, 0.6, 1], [1, 1, 0, 0]).length; // => 31
 */
export function fir2(order: number, frequencies: Vector, amplitudes: Vector, ...more: Optional[]): Taps {
  return tapsOf(designSync('fir2', [order, frequencies, amplitudes, ...more], designFir2));
}

/**
 * An equiripple FIR filter by the Parks–McClellan algorithm. It minimizes the largest weighted error.
 *
 * @param order The filter order, which is one less than the number of taps.
 * @param edges Band edges in pairs, as fractions of Nyquist.
 * @param amplitudes The desired gain at each edge.
 * @param more Optionally a weight for each band, and `'hilbert'` or `'differentiator'`.
 * @example
 * firpm(30, [0, 0.3, 0.4, 1], [1, 1, 0, 0], [1, 10]).length; // => 31
 */
export function firpm(order: number, edges: Vector, amplitudes: Vector, ...more: Optional[]): Taps {
  return tapsOf(designSync('firpm', [order, edges, amplitudes, ...more], designEquiripple));
}

/**
 * A least-squares FIR filter. It minimizes the integral of the weighted squared error over the bands.
 *
 * @param order The filter order, which is one less than the number of taps.
 * @param edges Band edges in pairs, as fractions of Nyquist.
 * @param amplitudes The desired gain at each edge.
 * @param more Optionally a weight for each band, and `'hilbert'` or `'differentiator'`.
 * @example
 * firls(30, [0, 0.3, 0.4, 1], [1, 1, 0, 0]).length; // => 31
 */
export function firls(order: number, edges: Vector, amplitudes: Vector, ...more: Optional[]): Taps {
  return tapsOf(designSync('firls', [order, edges, amplitudes, ...more], designLeastSquares));
}

/**
 * A Butterworth filter, whose passband is maximally flat.
 *
 * @param order The filter order. As in MATLAB, two frequencies give a filter of twice this order.
 * @param halfPower The 3 dB frequency or frequencies, as fractions of Nyquist.
 * @param more Optionally `'high'` or `'stop'`, and `'ctf'`.
 * @example
 * const { b, a } = butter(2, 0.5);
 * b; // => [0.2929, 0.5858, 0.2929]
 * a; // => [1, 0, 0.1716]
 */
export function butter(order: number, halfPower: number | Vector, ...more: Optional[]): IirDesign {
  return iirOf(designSync('butter', [order, halfPower, ...more], designClassical));
}

/**
 * A Chebyshev type I filter, whose passband is equiripple.
 *
 * @param order The filter order. As in MATLAB, two frequencies give a filter of twice this order.
 * @param ripple The peak-to-peak passband ripple, in dB.
 * @param passband The passband edge or edges, as fractions of Nyquist.
 * @param more Optionally `'high'` or `'stop'`, and `'ctf'`.
 * @example
 * // An even order starts at the bottom of the ripple.
 * analyze(cheby1(4, 1, 0.3)).gain.dc; // => -1
 */
export function cheby1(
  order: number,
  ripple: number,
  passband: number | Vector,
  ...more: Optional[]
): IirDesign {
  return iirOf(designSync('cheby1', [order, ripple, passband, ...more], designClassical));
}

/**
 * A Chebyshev type II filter, whose stopband is equiripple.
 *
 * @param order The filter order. As in MATLAB, two frequencies give a filter of twice this order.
 * @param attenuation The stopband attenuation, in dB.
 * @param stopband The stopband edge or edges, as fractions of Nyquist.
 * @param more Optionally `'high'` or `'stop'`, and `'ctf'`.
 * @example
 * analyze(cheby2(4, 40, 0.3)).gain.nyquist; // => -40
 */
export function cheby2(
  order: number,
  attenuation: number,
  stopband: number | Vector,
  ...more: Optional[]
): IirDesign {
  return iirOf(designSync('cheby2', [order, attenuation, stopband, ...more], designClassical));
}

/**
 * An elliptic filter, whose passband and stopband are both equiripple.
 *
 * @param order The filter order. As in MATLAB, two frequencies give a filter of twice this order.
 * @param ripple The peak-to-peak passband ripple, in dB.
 * @param attenuation The stopband attenuation, in dB.
 * @param passband The passband edge or edges, as fractions of Nyquist.
 * @param more Optionally `'high'` or `'stop'`, and `'ctf'`.
 * @example
 * ellip(6, 0.5, 60, 0.3).sos.length; // => 3
 */
export function ellip(
  order: number,
  ripple: number,
  attenuation: number,
  passband: number | Vector,
  ...more: Optional[]
): IirDesign {
  return iirOf(designSync('ellip', [order, ripple, attenuation, passband, ...more], designClassical));
}

/**
 * The values of one of MATLAB's windows.
 *
 * @param name The window's name, such as `'hamming'` or `'kaiser'`.
 * @param length The number of values.
 * @param parameters The window's parameters, such as Kaiser's beta.
 * @example
 * windowOf('hann', 5); // => [0, 0.5, 1, 0.5, 0]
 */
export function windowOf(name: string, length: number, ...parameters: number[]): number[] {
  const window = readValue('window', windowArgument(), [name, ...parameters]) as WindowSpec;
  return windowValues(
    window,
    asInputError('windowOf', () => checkedLength(length)),
  );
}
