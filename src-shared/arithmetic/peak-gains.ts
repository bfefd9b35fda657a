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

/** A system that inserts `up` − 1 zeros, filters by head + rest, where Σ|rest| <= `tail`, and keeps every `down`-th. */
interface Response {
  head: Float64Array;
  tail: number;
  up: number;
  down: number;
}

const IMPULSE: Response = { head: Float64Array.of(1), tail: 0, up: 1, down: 1 };

/** 0 times an infinite bound is NaN, and bounds nothing. */
function least(...bounds: number[]): number {
  return Math.min(...bounds.map((bound) => (Number.isNaN(bound) ? Infinity : bound)));
}

/** Each output sums one polyphase branch, and only multiples of gcd(up, down) occur as branches. */
function gainOf({ head, tail, up, down }: Response): number {
  let largest = 0;
  for (
    let phase = 0, step = greatestCommonDivisor(up, down);
    phase < Math.min(up, head.length);
    phase += step
  ) {
    let sum = 0;
    for (let n = phase; n < head.length; n += up) sum += Math.abs(head[n]);
    largest = Math.max(largest, sum);
  }
  return largest + tail;
}

/** By the noble identities, zeros that are inserted after the system spread its response, if the factors are coprime. */
function spread(response: Response, factor: number): Response {
  if (factor === 1) return response;
  const head = new Float64Array((response.head.length - 1) * factor + 1);
  response.head.forEach((value, n) => (head[n * factor] = value));
  return { ...response, head, up: response.up * factor };
}

/** A filter after the system acts as H(z^down). */
function throughTaps(response: Response, taps: number[]): Response {
  const { head: x, tail, down } = response;
  const head = new Float64Array(x.length + (taps.length - 1) * down);
  for (let n = 0; n < x.length; n++)
    if (x[n] !== 0) for (let k = 0; k < taps.length; k++) head[n + k * down] += taps[k] * x[n];
  return { ...response, head, tail: tail * largestSum([taps]) };
}

/** Runs the transposed direct form II. With its state (s1, s2), the rest of the output is (s1 + s2/z) / A. */
function throughSection(
  response: Response,
  section: Section,
  tolerance: number,
  maxLength: number,
): Response {
  const [b0, b1, b2, , a1, a2] = section;
  const { head: x, down } = response;
  const states = new Float64Array(2 * down);
  let head = new Float64Array(0);
  for (let length = x.length; ; length = Math.min(maxLength, Math.ceil(1.25 * length) + 16 * down)) {
    const start = head.length;
    const longer = new Float64Array(length);
    longer.set(head);
    head = longer;
    let rest = 0;
    for (let phase = 0; phase < down; phase++) {
      let [s1, s2] = states.subarray(2 * phase);
      for (let n = phase + down * Math.ceil((start - phase) / down); n < length; n += down) {
        const input = n < x.length ? x[n] : 0;
        const y = (head[n] = b0 * input + s1);
        s1 = b1 * input - a1 * y + s2;
        s2 = b2 * input - a2 * y;
      }
      states.set([s1, s2], 2 * phase);
      rest += decayBound(section, s1, s2);
    }
    if (!(rest > tolerance && rest < Infinity && length < maxLength))
      return { ...response, head, tail: rest + response.tail * sectionBound(section) };
  }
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
  return stages.map(({ filter, up, down, bounds }) => {
    const taps = filter.kind === 'fir' ? filter.b.length : 16;
    const isTooLong =
      response.head.length * up + taps * response.down > 2 * maxLength ||
      (filter.kind === 'fir' && response.head.length * taps > PRODUCTS_PER_WORK * work);
    if (isTooLong || greatestCommonDivisor(response.down, up) > 1) [response, earlier] = [IMPULSE, gain];
    response = spread(response, up);
    const inputGain = gain;
    const gains = bounds.map((bound, node) => {
      if (filter.kind === 'fir') response = throughTaps(response, filter.b);
      else response = throughSection(response, filter.sos[node], tolerances[part], maxLength);
      const computed = filter.kind === 'fir' && filter.bImag ? Infinity : earlier * gainOf(response);
      gain = least(computed, inputGain * bound, gain * partBounds[part++]);
      return filter.kind === 'fir' ? gain : SLACK * gain;
    });
    response = { ...response, down: response.down * down };
    return gains;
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
