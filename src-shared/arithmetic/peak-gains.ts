/**
 * Upper bounds on worst-case peak gains. An input within ±1 can drive a node with the impulse response h to Σ|h[n]|,
 * and no further. The nodes of a stage are the outputs of its sections, or its one output.
 *
 * The response is computed until what remains of it is provably negligible, and a bound on that rest is added.
 * Where that would take too long, the bounds of `section-gains.ts` take over.
 */
import type { Section } from '../filter/filter.ts';
import { greatestCommonDivisor } from '../numeric/roots.ts';
import { decayBound, sectionBound, spectralBounds } from './section-gains.ts';
import { branchesOf, largestSum, sectionsIn, type RoundedStage } from './rounded-stage.ts';

/** The samples times sections of one pass over the filter. This keeps a pass near 20 ms. */
const WORK = 2 ** 22;
/** A product of a convolution costs about a quarter of a section's sample. */
const PRODUCTS_PER_WORK = 4;
/** The rest of a response that may be left to its bound, as seen at the output. */
const TOLERANCE = 1e-6;
/** Stays clear of subnormal numbers, which are slow. */
const MIN_TOLERANCE = 1e-250;
/** Covers the float64 round-off of a recursion. */
const SLACK = 1 + 1e-6;

/** The fewest samples between two bounds on the rest. */
const CHECK_INTERVAL = 16;
const MAX_COLUMNS = 2 ** 14;

/** The output for an impulse at one input. It is 0 before `start`. */
interface Column {
  start: number;
  values: Float64Array;
}

/**
 * With rate changes, a system repeats after some inputs, which give `period` outputs. It is held as the responses to
 * each of those inputs, plus a rest whose worst-case peak gain is at most `tail`.
 */
interface Response {
  columns: Column[];
  period: number;
  tail: number;
}

const IMPULSE: Response = { columns: [{ start: 0, values: Float64Array.of(1) }], period: 1, tail: 0 };

/** 0 times an infinite bound is NaN, and bounds nothing. */
function least(...bounds: number[]): number {
  return Math.min(...bounds.map((bound) => (Number.isNaN(bound) ? Infinity : bound)));
}

/** The largest Σ|h| of every `down`-th output. An output's weights lie a period apart in the columns. */
function gainOf({ columns, period, tail }: Response, down = 1): number {
  const sums = new Float64Array(period);
  for (const { start, values } of columns)
    for (
      let n = 0, phase = start % period;
      n < values.length;
      n++, phase = phase + 1 < period ? phase + 1 : 0
    )
      sums[phase] += Math.abs(values[n]);
  const step = greatestCommonDivisor(period, down);
  return tail + sums.reduce((largest, sum, phase) => (phase % step ? largest : Math.max(largest, sum)), 0);
}

/** Keeps every `down`-th output, which lengthens the period to a multiple of `down`, and then inserts zeros. */
function resampled(response: Response, down: number, up: number): Response {
  if (up * down === 1) return response;
  const { period, tail } = response;
  const copies = down / greatestCommonDivisor(period, down);
  const columns = response.columns.flatMap(({ start, values }) =>
    Array.from({ length: copies }, (_, copy): Column => {
      const shifted = start + copy * period;
      const first = Math.ceil(shifted / down);
      const skipped = first * down - shifted;
      const count = Math.ceil((values.length - skipped) / down);
      const kept = new Float64Array(Math.max(0, (count - 1) * up + 1));
      for (let n = 0; n < count; n++) kept[n * up] = values[skipped + n * down];
      return { start: first * up, values: kept };
    }),
  );
  return {
    columns: columns.filter(({ values }) => values.length > 0),
    period: ((period * copies) / down) * up,
    tail,
  };
}

function throughTaps({ columns, period, tail }: Response, taps: number[], gain: number): Response {
  const filtered = columns.map(({ start, values: x }) => {
    const values = new Float64Array(x.length + taps.length - 1);
    for (let n = 0; n < x.length; n++)
      if (x[n] !== 0) for (let k = 0; k < taps.length; k++) values[n + k] += taps[k] * x[n];
    return { start, values };
  });
  return { columns: filtered, period, tail: tail && tail * gain };
}

/** Runs the transposed direct form II. With its state (s1, s2), the rest of the output is (s1 + s2/z) / A. */
function runSection(
  section: Section,
  x: Float64Array,
  tolerance: number,
  maxLength: number,
): [Float64Array, number] {
  const [b0, b1, b2, , a1, a2] = section;
  let y = new Float64Array(x.length + CHECK_INTERVAL);
  let s1 = 0;
  let s2 = 0;
  for (let n = 0, end = x.length; ; end += CHECK_INTERVAL + (end >> 4)) {
    if (end > y.length) {
      const longer = new Float64Array(2 * end);
      longer.set(y);
      y = longer;
    }
    for (; n < end; n++) {
      const input = n < x.length ? x[n] : 0;
      const output = (y[n] = b0 * input + s1);
      s1 = b1 * input - a1 * output + s2;
      s2 = b2 * input - a2 * output;
    }
    const rest = decayBound(section, s1, s2);
    if (!(rest > tolerance && rest < Infinity && end < maxLength)) return [y.subarray(0, end), rest];
  }
}

function throughSection(
  response: Response,
  section: Section,
  tolerance: number,
  maxLength: number,
): Response {
  const { length } = response.columns;
  let tail = response.tail * sectionBound(section);
  const columns = response.columns.map(({ start, values: x }) => {
    const [values, rest] = runSection(section, x, tolerance / length, maxLength / length);
    tail += rest;
    return { start, values };
  });
  return { columns, period: response.period, tail };
}

/** For each filter of a series with these gain bounds: how much of the response after it may be left out. */
function tolerancesFor(bounds: number[]): number[] {
  let tolerance = TOLERANCE / bounds.length;
  const reversed = bounds.toReversed().map((bound) => {
    const own = Math.max(MIN_TOLERANCE, tolerance);
    if (bound > 1 && bound < Infinity) tolerance /= bound;
    return own;
  });
  return reversed.reverse();
}

/** A stage with bounds on the gain from its input to its nodes. */
type BoundedStage = RoundedStage & { bounds: number[] };

/** The gain from the input of the first stage to each node of each stage. */
function gainsAlong(stages: BoundedStage[], work: number): number[][] {
  const partBounds = stages.flatMap(({ filter, bounds }) =>
    filter.kind === 'sos' ? filter.sos.map(sectionBound) : bounds,
  );
  const tolerances = tolerancesFor(partBounds);
  const maxLength = Math.ceil(work / Math.max(2, partBounds.length));
  // The whole is a gain of at most `earlier`, followed by `response`.
  let [response, earlier, gain, part] = [IMPULSE, 1, 1, 0];
  return stages.map(({ filter, up, down, bounds }, index) => {
    const dropped = stages[index - 1]?.down ?? 1;
    const columns = (response.columns.length * dropped) / greatestCommonDivisor(response.period, dropped);
    const samples = response.columns.reduce((sum, { values }) => sum + values.length, 0);
    const taps = filter.kind === 'fir' ? filter.b.length : 0;
    const isTooLong =
      columns > MAX_COLUMNS ||
      Math.max(samples * up + columns * taps, response.period * up) > 2 * maxLength ||
      samples * taps > PRODUCTS_PER_WORK * work;
    if (isTooLong) [response, earlier] = [resampled(IMPULSE, 1, up), gain];
    else response = resampled(response, dropped, up);
    const inputGain = gain;
    return bounds.map((bound, node) => {
      if (filter.kind === 'sos') {
        response = throughSection(response, filter.sos[node], tolerances[part], maxLength);
        gain = SLACK * least(earlier * gainOf(response), inputGain * bound, gain * partBounds[part]);
      } else {
        response = throughTaps(response, filter.b, bound);
        gain = least(filter.bImag ? Infinity : earlier * gainOf(response, down), inputGain * bound);
      }
      part++;
      return gain;
    });
  });
}

/** The sum over k of Σ|h| of H_(k+1) ... H_K / A_k, the path from the sum of section k to the last output. */
function roundOffGain(sections: Section[], work: number): number {
  const reversed = sections.toReversed();
  const feedback = reversed.map(([, , , , a1, a2]): Section => [1, 0, 0, 1, a1, a2]);
  const tolerances = tolerancesFor(reversed.map(sectionBound));
  const maxLength = Math.ceil(work / Math.max(2, sections.length));
  let [later, laterGain, sum] = [IMPULSE, 1, 0];
  reversed.forEach((section, k) => {
    const path = throughSection(later, feedback[k], TOLERANCE, maxLength);
    sum += least(gainOf(path), laterGain * sectionBound(feedback[k]));
    if (k === sections.length - 1) return;
    later = throughSection(later, section, tolerances[k], maxLength);
    laterGain = least(gainOf(later), laterGain * sectionBound(section));
  });
  return SLACK * sum;
}

/** That gain to each section's output, for an arithmetic whose round-off takes up much of its range. */
export function sectionRoundOffGains(sections: Section[]): number[] {
  const { roundOff } = spectralBounds(sections);
  return roundOff.map((bound, k) =>
    least(bound, roundOffGain(sections.slice(0, k + 1), WORK / sections.length)),
  );
}

export interface StageGains {
  /** Element k has the gains from the input of stage k to the nodes of this stage, which is k or later. */
  from: number[][];
  /** To each node, from errors of at most 1 in the sums of this stage's sections. It is 0 for taps. */
  roundOff: number[];
}

/** A gain is infinite from a pole on or outside the unit circle onward. */
export function peakGains(stages: RoundedStage[]): StageGains[] {
  const sectionCount = sectionsIn(stages).length;
  const bounded = stages.map((stage) => {
    const { filter } = stage;
    if (filter.kind === 'fir')
      return { ...stage, bounds: [largestSum(branchesOf(filter, stage))], roundOff: [0] };
    const { signal, roundOff } = spectralBounds(filter.sos);
    const last = roundOffGain(filter.sos, (WORK * filter.sos.length) / sectionCount);
    const tightened = roundOff.map((bound, k) => least(bound, k === roundOff.length - 1 ? last : Infinity));
    return { ...stage, bounds: signal, roundOff: tightened };
  });
  // The paths from later stages carry only round-off, so they share the work of one pass.
  const paths = bounded.map((_, k) =>
    gainsAlong(bounded.slice(k), k === 0 ? WORK : WORK / (stages.length - 1)),
  );
  return bounded.map(({ roundOff }, index) => ({
    from: paths.slice(0, index + 1).map((path, k) => path[index - k]),
    roundOff,
  }));
}
