/** The datapath's definition in BigInt. The simulation of signals stops at 53 bits, and a full output can be wider. */
import type {
  Datapath,
  DatapathStage,
  FirStage,
  NumberFormat,
} from '../../../src-shared/arithmetic/datapath.ts';

function convert(sum: bigint, from: number, { bits, fractionalBits }: NumberFormat): bigint {
  const rounded = (((2n * sum) >> BigInt(from - fractionalBits)) + 1n) >> 1n;
  const limit = 1n << BigInt(bits - 1);
  return rounded < -limit ? -limit : rounded < limit ? rounded : limit - 1n;
}

/** The sums that are kept. Input n adds taps[j down - n up] x[n] to sum j. */
function firSums(input: bigint[], { taps, up, down }: FirStage): bigint[] {
  const sums = new Array<bigint>(Math.ceil((input.length * up) / down)).fill(0n);
  const wide = taps.map(BigInt);
  input.forEach((x, n) => {
    if (x === 0n) return;
    for (
      let j = Math.ceil((n * up) / down), k = j * down - n * up;
      k < taps.length && j < sums.length;
      j++, k += down
    )
      if (taps[k] !== 0) sums[j] += wide[k] * x;
  });
  return sums;
}

function runStage(input: bigint[], stage: DatapathStage): bigint[] {
  const { up, down, coefficient, output } = stage;
  const kept = (x: bigint[]): bigint[] => x.filter((_, n) => n % down === 0);
  const sumBits = stage.input.fractionalBits + coefficient.fractionalBits;
  if (stage.kind === 'fir') return firSums(input, stage).map((sum) => convert(sum, sumBits, output));
  let x = input.flatMap((value) => [value, ...new Array<bigint>(up - 1).fill(0n)]);
  if (stage.kind === 'cic') {
    for (let pass = 0; pass < stage.order; pass++) {
      let sum = 0n;
      x = x.map((value, n, all) => (sum += value - (all[n - up * down * stage.differentialDelay] ?? 0n)));
    }
    return kept(x).map((value) => convert(value * BigInt(stage.gain), sumBits, output));
  }
  const { state } = stage;
  x = x.map((value) => convert(value, stage.input.fractionalBits, state));
  for (const [b0, b1, b2, a1, a2] of stage.sections.map((section) => section.map(BigInt))) {
    let [x1, x2, y1, y2] = [0n, 0n, 0n, 0n];
    x = x.map((x0) => {
      const sum = b0 * x0 + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2;
      [x1, x2, y1, y2] = [x0, x1, convert(sum, state.fractionalBits + coefficient.fractionalBits, state), y1];
      return y1;
    });
  }
  return kept(x).map((value) => convert(value, state.fractionalBits, output));
}

export function expectedOutput(datapath: Datapath, stimulus: number[]): bigint[] {
  return datapath.reduce(runStage, stimulus.map(BigInt));
}
