/** Translates an implemented design into the operations of each stage. */
import { cmsisStage } from '../../../src-shared/arithmetic/cmsis.ts';
import type { CicStage, Datapath, DatapathStage } from '../../../src-shared/arithmetic/datapath.ts';
import type { RoundedStage } from '../../../src-shared/arithmetic/rounded-stage.ts';
import { allpassPairOfStage } from '../../../src-shared/filter/allpass-pair.ts';
import { toWord } from '../../../src-shared/filter/rounding.ts';
import type { Conversion, Filtering, SampleStep, StageProgram } from '../stages/bit-true/program.ts';

type Place = Conversion['place'];

const placeAfter = (index: number, stages: unknown[]): Place =>
  index === stages.length - 1 ? 'output' : 'internal';
const converting = (conversion: Conversion): SampleStep => ({ kind: 'convert', conversion });

/** The integrators and combs equal these taps exactly. In polyphase form they cost as many operations. */
function cicTaps({ order, differentialDelay, up, down, gain }: CicStage): bigint[] {
  const length = up * down * differentialDelay;
  let taps = [BigInt(gain)];
  for (let pass = 0; pass < order; pass++) {
    const input = taps;
    let sum = 0n;
    taps = Array.from(
      { length: input.length + length - 1 },
      (_, k) => (sum += (input[k] ?? 0n) - (input[k - length] ?? 0n)),
    );
  }
  return taps;
}

function stageProgram(stage: DatapathStage, place: Place): StageProgram {
  const { input, output, coefficient } = stage;
  if (stage.kind === 'sections') {
    const { sections, state } = stage;
    const inState = { bits: state.bits, place: 'internal' } as const;
    return {
      before: [converting({ ...inState, shift: input.fractionalBits - state.fractionalBits })],
      filtering: {
        kind: 'integer-sections',
        sections,
        conversion: { ...inState, shift: coefficient.fractionalBits },
      },
      after: [converting({ shift: state.fractionalBits - output.fractionalBits, bits: output.bits, place })],
    };
  }
  const shift = input.fractionalBits + coefficient.fractionalBits - output.fractionalBits;
  // An output with more fraction bits than the sum is exact, so its shift can go into the taps.
  const widened = (tap: number | bigint): bigint => BigInt(tap) << BigInt(Math.max(0, -shift));
  const filtering: Filtering = {
    kind: 'integer-taps',
    taps: stage.kind === 'cic' ? cicTaps(stage).map(widened) : stage.taps.map(widened),
    imaginaryTaps: stage.kind === 'fir' ? stage.imaginaryTaps?.map(widened) : undefined,
    inputBits: input.bits,
    conversion: { shift: Math.max(0, shift), bits: output.bits, place },
  };
  return { before: [], filtering, after: [] };
}

/** These take and give whole numbers. */
export function datapathPrograms(datapath: Datapath): StageProgram[] {
  return datapath.map((stage, index) => stageProgram(stage, placeAfter(index, datapath)));
}

/** These take and give whole numbers. */
export function cmsisPrograms(stages: RoundedStage[]): StageProgram[] {
  return stages.map((stage, index) => {
    const { bits, fractionalBits, shift, wraps } = cmsisStage(stage);
    const word = (value: number): number => toWord(value, fractionalBits);
    const { filter } = stage;
    if (filter.kind === 'sos') {
      const sections = filter.sos.map((section) => section.toSpliced(3, 1).map(word));
      const conversion: Conversion = {
        shift: fractionalBits,
        bits,
        truncates: true,
        wraps,
        place: 'internal',
      };
      return { before: [], filtering: { kind: 'integer-sections', sections, conversion }, after: [] };
    }
    const place = placeAfter(index, stages);
    // A sum that saturates would saturate again in the shift, so it is left to that and counted once.
    const sumBits = shift > 0 && !wraps ? 2 * bits : bits;
    const filtering: Filtering = {
      kind: 'integer-taps',
      taps: filter.b.map((tap) => BigInt(word(tap))),
      inputBits: bits,
      conversion: { shift: bits - 1, bits: sumBits, truncates: true, wraps, place },
    };
    return { before: [], filtering, after: shift > 0 ? [converting({ shift: -shift, bits, place })] : [] };
  });
}

export function float32Programs(stages: RoundedStage[], isCmsis: boolean): StageProgram[] {
  const filteringOf = (stage: RoundedStage): Filtering => {
    if (stage.filter.kind === 'fir') return { kind: 'float32-taps', isOldestFirst: isCmsis };
    const pair = allpassPairOfStage(stage);
    return pair ? { kind: 'float32-allpass', pair } : { kind: 'float32-sections', isTransposed: isCmsis };
  };
  return stages.map((stage, index) => ({
    before: index === 0 ? [{ kind: 'float32' }] : [],
    filtering: filteringOf(stage),
    after: [],
  }));
}

/** Integer programs for a signal in its own units. `place` counts the input samples that are beyond `fullScale`. */
export function inSignalUnits(
  programs: StageProgram[],
  bits: number,
  fullScale: number,
  place: Place,
): StageProgram[] {
  const entry: SampleStep = { kind: 'quantize', fullScale, bits, place };
  const exit: SampleStep = { kind: 'scale', factor: fullScale * 2 ** (1 - bits) };
  return programs.map(({ before, filtering, after }, index) => ({
    before: index === 0 ? [entry, ...before] : before,
    filtering,
    after: index === programs.length - 1 ? [...after, exit] : after,
  }));
}
