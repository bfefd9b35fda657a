/**
 * Chooses the formats of a datapath, and proves what they guarantee.
 *
 * Overflow. With an input peak of X, a node stays within G X + E. G is its worst-case peak gain from the input. E
 * sums, over every earlier conversion, half a step times the worst-case peak gain from there. Each inner format gets
 * the integer bits that hold G + E, so only the output saturates, and that feeds nothing back. The safe input is the
 * least (largest value − E) / G of all nodes.
 *
 * Limit cycles. After the input falls silent, the last section's output tends to at most R / 2 steps of the state,
 * where R is the worst-case peak gain from all its stage's sums (the bound of Long and Trick, 1973). The state gets
 * the fraction bits that make this less than half a step of the stage's output, which therefore rounds to 0. The
 * sections' noise is then below that of the output's own rounding, because √(Σh²) <= Σ|h|.
 */
import type { ArithmeticReport } from '../filter/arithmetic.ts';
import { toWord } from '../filter/rounding.ts';
import {
  MAX_SIGNAL_BITS,
  type Datapath,
  type DatapathStage,
  type IntegerSection,
  type NumberFormat,
} from './datapath.ts';
import { peakGains, type StageGains } from './peak-gains.ts';
import { branchesOf, largestSum, type RoundedStage } from './rounded-stage.ts';

/** Exported C keeps a sum in at most 96 bits, one of which is for the rounding term. */
const MAX_SUM_BITS = 95;
/** Leaves the state of a following stage some bits of its own. */
const MAX_BITS_BETWEEN_STAGES = 48;
/** Rounding twice, to the state and then to the output, gives an offset of 2^-(this + 1) steps. */
const MIN_EXTRA_STATE_BITS = 4;
/** The integer bits, and the extra fraction bits, where no bound exists. */
const UNBOUNDED_BITS = 8;

export interface Plan extends Pick<ArithmeticReport, 'safeInput' | 'limitCycle'> {
  datapath: Datapath;
}

/** The least whole number of bits n >= 0 with 2^n > value. */
function bitsAbove(value: number): number {
  return Number.isFinite(value) ? Math.max(0, Math.floor(Math.log2(value)) + 1) : UNBOUNDED_BITS;
}

const stepOf = ({ fractionalBits }: Pick<NumberFormat, 'fractionalBits'>): number => 2 ** -fractionalBits;
const integerBitsOf = ({ bits, fractionalBits }: NumberFormat): number => bits - 1 - fractionalBits;
const lastOf = (values: number[]): number => values[values.length - 1];

/**
 * The format whose range holds `peakAt` its fraction length. In a word that is too short, the fraction length gives
 * way first, down to `least`.
 */
function fittedFormat(
  wanted: number,
  least: NumberFormat,
  maxBits: number,
  peakAt: (fractionalBits: number) => number,
): NumberFormat {
  for (let fractionalBits = Math.max(least.fractionalBits, Math.min(wanted, maxBits)); ; fractionalBits--) {
    const integerBits = bitsAbove(peakAt(fractionalBits) + stepOf({ fractionalBits }));
    const bits = 1 + Math.max(integerBitsOf(least), integerBits) + fractionalBits;
    if (bits <= maxBits || fractionalBits === least.fractionalBits)
      return { bits: Math.min(bits, maxBits), fractionalBits };
  }
}

function coefficientFormat({ arithmetic }: RoundedStage): NumberFormat {
  if (arithmetic.kind !== 'fixed') throw new Error('a datapath needs fixed-point coefficients');
  return { bits: arithmetic.bits, fractionalBits: arithmetic.fractionalBits };
}

/** The widest input that keeps the stage's sums within `MAX_SUM_BITS`. Those of sections always are. */
function maxInputBits(stage: RoundedStage): number {
  if (stage.filter.kind === 'sos') return MAX_BITS_BETWEEN_STAGES;
  const largest = largestSum(branchesOf(stage.filter, stage));
  return Math.min(
    MAX_BITS_BETWEEN_STAGES,
    MAX_SUM_BITS - bitsAbove(largest / stepOf(coefficientFormat(stage))),
  );
}

function integerStage(
  stage: RoundedStage,
  input: NumberFormat,
  state: NumberFormat,
  output: NumberFormat,
): DatapathStage {
  const { name, up, down, filter, cic } = stage;
  const coefficient = coefficientFormat(stage);
  const word = (value: number): number => toWord(value, coefficient.fractionalBits);
  const common = { name, up, down, coefficient, input, output };
  if (filter.kind === 'sos') {
    const sections = filter.sos.map((section) => section.toSpliced(3, 1).map(word) as IntegerSection);
    return { kind: 'sections', ...common, sections, state };
  }
  if (cic) {
    const { order, differentialDelay } = cic;
    return { kind: 'cic', ...common, order, differentialDelay, gain: word(filter.b[0]) };
  }
  const imaginary = filter.bImag && { imaginaryTaps: filter.bImag.map(word) };
  return { kind: 'fir', ...common, taps: filter.b.map(word), ...imaginary };
}

/** Enough fraction bits after a stage that all conversions between stages add less noise than the last one. */
function extraBitsAfter(index: number, gains: StageGains[]): number {
  const last = gains.length - 1;
  return index === last ? 0 : bitsAbove(lastOf(gains[last].from[index + 1]) * Math.sqrt(last));
}

/** The datapath of stages with fixed-point coefficients, for samples of `dataBits` bits. */
export function planDatapath(stages: RoundedStage[], dataBits: number): Plan {
  const data = { bits: dataBits, fractionalBits: dataBits - 1 };
  const gains = peakGains(stages);
  /** The largest error that each stage's own conversions add to its output. */
  const added: number[] = [];
  let [input, safeInput, residue] = [data, 1, 0];

  const datapath = stages.map((stage, index) => {
    const { from, roundOff } = gains[index];
    const [signal] = from;
    const inherited = signal.map((_, node) =>
      added.reduce((sum, error, earlier) => sum + error * from[earlier + 1][node], 0),
    );
    const errorsAt = (fractionalBits: number): number[] =>
      inherited.map((error, node) => error + (roundOff[node] * stepOf({ fractionalBits })) / 2);
    const limitTo = (format: NumberFormat, gain: number, error: number): void => {
      const level = (2 ** integerBitsOf(format) - stepOf(format) - error) / gain;
      safeInput = level > 0 ? Math.min(safeInput, level) : 0;
    };

    const wanted = data.fractionalBits + extraBitsAfter(index, gains);
    // An FIR stage has no state, so this stands for its exact sum.
    let state = {
      bits: Infinity,
      fractionalBits: input.fractionalBits + coefficientFormat(stage).fractionalBits,
    };
    if (stage.filter.kind === 'sos') {
      const extra = Math.max(MIN_EXTRA_STATE_BITS, bitsAbove(lastOf(roundOff)));
      state = fittedFormat(wanted + extra, input, MAX_SIGNAL_BITS, (fractionalBits) =>
        Math.max(...errorsAt(fractionalBits).map((error, node) => signal[node] + error)),
      );
      errorsAt(state.fractionalBits).forEach((error, node) => limitTo(state, signal[node], error));
    }

    const errorAt = (fractionalBits: number): number =>
      lastOf(errorsAt(state.fractionalBits)) + stepOf({ fractionalBits }) / 2;
    const next = stages.at(index + 1);
    const output = next
      ? fittedFormat(
          Math.min(wanted, state.fractionalBits),
          data,
          maxInputBits(next),
          (fractionalBits) => lastOf(signal) + errorAt(fractionalBits),
        )
      : data;
    limitTo(output, lastOf(signal), errorAt(output.fractionalBits));

    const stateError = (lastOf(roundOff) * stepOf(state)) / 2;
    added.push(stateError + stepOf(output) / 2);
    const remaining = (residue && residue * lastOf(from[index])) + stateError;
    residue = Math.min(Math.round(remaining / stepOf(output)), 2 ** (output.bits - 1)) * stepOf(output);

    const planned = integerStage(stage, input, state, output);
    input = output;
    return planned;
  });
  return { datapath, safeInput, limitCycle: residue / stepOf(data) };
}
