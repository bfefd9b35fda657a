/** Seeded datapaths for the tests of hardware, with formats that no plan would choose. Set SEED to draw others. */
import { withFullOutput } from '../../src-main/export/rtl/full-output.ts';
import { seededRandom } from '../../src-shared/numeric/random.ts';
import { runDatapath } from './datapath.ts';

const random = seededRandom(7919 * Number(process.env.SEED ?? 1));
const between = (low, high) => low + Math.floor(random() * (high - low + 1));
const pick = (...choices) => choices[between(0, choices.length - 1)];
const word = (bits) => between(1 - 2 ** (bits - 1), 2 ** (bits - 1) - 1);
const format = (bits, fractionalBits = bits - 1) => ({ bits, fractionalBits });

function randomTaps(bits) {
  const half = Array.from({ length: between(1, 9) }, () =>
    pick(0, pick(1, -1) * 2 ** between(0, bits - 2), word(bits), word(bits)),
  );
  if (!half.some(Boolean)) half.push(-3);
  const mirrored = half.toReversed();
  return pick(
    half,
    [...half, ...mirrored],
    [...half, word(bits), ...mirrored],
    [...half, 0, ...mirrored.map((tap) => -tap || 0)],
  );
}

const KINDS = {
  fir: (bits) => ({ coefficient: format(bits, bits + between(-3, 1)), taps: randomTaps(bits) }),
  sections(bits, input) {
    const one = 2 ** (bits - 2);
    const section = () => {
      const a2 = pick(0, between(0, one - 1), between(0, one - 1));
      const b0 = word(bits - 1) || 1;
      const b = pick([b0, 2 * b0, b0], [b0, 0, -b0], [b0, word(bits), word(bits)], [0, -Math.abs(b0), 0]);
      return [...b, pick(0, between(-one - a2, one + a2), between(-one - a2, one + a2)), a2];
    };
    const extra = between(0, 14);
    const state = format(input.bits + extra + between(0, 2), input.fractionalBits + extra);
    return {
      coefficient: format(bits, bits - 2),
      state,
      sections: Array.from({ length: between(1, 3) }, section),
    };
  },
  cic(bits, input, up, down) {
    const [order, differentialDelay] = [between(1, 4), between(1, 2)];
    const growth = Math.round(Math.log2((up * down * differentialDelay) ** order / up));
    return {
      coefficient: format(bits, bits - 2 + growth),
      order,
      differentialDelay,
      gain: pick(2 ** (bits - 2), word(bits) || 1),
    };
  },
};

function datapathOf(stages, dataBits = pick(8, 16, 16, 24, 32)) {
  let input = format(dataBits);
  return stages.map(([kind, up = 1, down = 1, fields = {}], index) => {
    const output =
      index === stages.length - 1 ? format(dataBits) : format(dataBits + between(1, 5), dataBits);
    const stage = {
      kind,
      name: kind,
      up,
      down,
      input,
      output,
      ...KINDS[kind](pick(5, 9, 12, 14), input, up, down),
      ...fields,
    };
    input = output;
    return stage;
  });
}

const fir = (taps, up, down) => datapathOf([['fir', up, down, { taps, coefficient: format(12) }]], 16);
const RATES = [
  [1, 1],
  [1, 2],
  [1, 5],
  [2, 1],
  [3, 1],
  [3, 2],
  [2, 3],
  [2, 7],
  [7, 3],
  [4, 2],
];
const randomStage = () => [pick('fir', 'fir', 'sections', 'cic'), ...pick([1, 1], ...RATES.slice(0, 7))];
const HALFBAND = [-33, 0, 289, 512, 289, 0, -33];

export const DATAPATHS = [
  ['one tap', fir([1024])],
  ['leading and trailing zeros', withFullOutput(fir([0, 0, -5, 0, 77, -683, 0]))],
  ['negative taps', withFullOutput(fir([-3, -11, -43]))],
  ['negative taps, rounded', fir([-3, -1100, -2047, -2047])],
  ['a buffer that is just long enough', fir(Array.from({ length: 16 }, (_, k) => 100 + k))],
  [
    'sums of more than 64 bits',
    datapathOf(
      [
        ['fir', 1, 1, { coefficient: format(32), taps: [2 ** 31 - 1, -(2 ** 30) - 5, 2 ** 31 - 1, 7] }],
        [
          'sections',
          1,
          1,
          {
            coefficient: format(32, 30),
            sections: [[2 ** 27 + 1, 2 ** 28, 3, -(2 ** 31) + 2 ** 28, 2 ** 30 - 2 ** 27]],
          },
        ],
      ],
      32,
    ),
  ],
  ['a halfband decimator', fir(HALFBAND, 1, 2)],
  ['a halfband interpolator', fir(HALFBAND, 2, 1)],
  ['fewer taps than phases', fir([-700, 900], 4, 1)],
  ['fewer taps than dropped samples', fir([-700, 900], 1, 4)],
  ['a CIC filter with its full output', withFullOutput(datapathOf([['cic', 1, 8, { gain: 3 }]], 16))],
  ...RATES.map((rate) => [`FIR, ${rate.join('/')}`, datapathOf([['fir', ...rate]])]),
  ...['sections', 'cic'].flatMap((kind) =>
    [
      [1, 1],
      [1, 1],
      [1, 4],
      [2, 1],
      [3, 2],
    ].map((rate) => [`${kind}, ${rate.join('/')}`, datapathOf([[kind, ...rate]])]),
  ),
  ...Array.from({ length: 8 }, () => Array.from({ length: between(2, 3) }, randomStage)).map((stages) => [
    stages.join(' then '),
    datapathOf(stages),
  ]),
];

export function vectorsFor(datapath) {
  const { bits } = datapath[0].input;
  const [high, low] = [2 ** (bits - 1) - 1, -(2 ** (bits - 1))];
  const run = (length, sample) => Array.from({ length }, sample);
  const stimulus = [
    ...run(20, () => word(bits)),
    ...run(20, () => pick(high, low)),
    ...run(20, () => high),
    ...run(20, () => low),
  ];
  return { stimulus: stimulus.map(BigInt), expected: runDatapath(datapath, stimulus).output.map(BigInt) };
}
