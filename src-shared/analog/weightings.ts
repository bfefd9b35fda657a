/** Standard weighting and equalization curves. The numbers are those of open implementations of the standards. */
import type { Section } from '../filter/filter.ts';
import { complex, type Complex } from '../numeric/complex.ts';

export interface Weighting {
  title: string;
  /** Other names for it. Letter case, spaces and punctuation are ignored. */
  aliases: string[];
  /** In radians per second. */
  zeros: Complex[];
  poles: Complex[];
  /** The factor k in k Π(s − zeros) / Π(s − poles). Left out, the gain at `reference` is 1. */
  gain?: number;
  /** In hertz: where the digital gain is exact. */
  reference?: number;
  /** In hertz: where the tolerance holds, as far as the sample rate allows. */
  range: [number, number];
  minSampleRate: number;
  /** For a curve that is defined as a digital filter. Its roots then only start the fit at other rates. */
  published?: { sampleRate: number; sos: Section[] };
}

const radians = (hertz: number): number => 2 * Math.PI * hertz;
const corners = (...hertz: number[]): Complex[] => hertz.map((corner) => complex(0 - radians(corner)));
const timeConstants = (...seconds: number[]): Complex[] => seconds.map((constant) => complex(-1 / constant));
const pair = (re: number, im: number): Complex[] => [complex(re, im), complex(re, -im)];
/** The roots of s² + s ω / Q + ω², for a Q above 1/2. */
const resonance = (hertz: number, q: number): Complex[] =>
  pair(-radians(hertz) / (2 * q), radians(hertz) * Math.sqrt(1 - 1 / (2 * q) ** 2));

/** The lowest rate is the one that still holds 1 kHz. */
const AUDIO = { reference: 1000, range: [10, 20000], minSampleRate: 2000 } satisfies Partial<Weighting>;
const DEEMPHASIS = { ...AUDIO, reference: 0, zeros: [] };
const C_POLES = corners(20.598997, 20.598997, 12194.217, 12194.217);
const RIAA = { zeros: timeConstants(318e-6), poles: timeConstants(3180e-6, 75e-6) };

export const WEIGHTINGS: Record<string, Weighting> = {
  A: {
    ...AUDIO,
    title: 'A-weighting',
    aliases: ['dBA'],
    zeros: corners(0, 0, 0, 0),
    poles: [...C_POLES, ...corners(107.65265, 737.86223)],
  },
  C: { ...AUDIO, title: 'C-weighting', aliases: ['dBC'], zeros: corners(0, 0), poles: C_POLES },
  K: {
    ...AUDIO,
    title: 'K-weighting',
    aliases: ['BS.1770', 'ITU-R BS.1770'],
    zeros: [...corners(0, 0), ...resonance(1336, 0.707)],
    poles: [...resonance(38.135, 0.5003), ...resonance(1682, 0.707)],
    published: {
      sampleRate: 48000,
      sos: [
        [1.53512485958697, -2.69169618940638, 1.19839281085285, 1, -1.69065929318241, 0.73248077421585],
        [1, -2, 1, 1, -1.99004745483398, 0.99007225036621],
      ],
    },
  },
  itu468: {
    ...AUDIO,
    title: 'ITU-R 468',
    aliases: ['468', 'CCIR 468', 'BS.468', 'ITU-R BS.468'],
    range: [10, 31500],
    zeros: corners(0),
    poles: [
      complex(-25903.701),
      complex(-62675.17),
      ...pair(-23615.535, 36379.909),
      ...pair(-18743.747, 62460.156),
    ],
  },
  riaa: { ...AUDIO, ...RIAA, title: 'RIAA playback', aliases: [] },
  riaaRecording: {
    ...AUDIO,
    title: 'RIAA recording',
    aliases: ['inverse RIAA'],
    zeros: RIAA.poles,
    poles: RIAA.zeros,
  },
  fm50: {
    ...DEEMPHASIS,
    title: '50 µs de-emphasis',
    aliases: ['50 µs', 'FM 50 µs'],
    poles: timeConstants(50e-6),
  },
  fm75: {
    ...DEEMPHASIS,
    title: '75 µs de-emphasis',
    aliases: ['75 µs', 'FM 75 µs'],
    poles: timeConstants(75e-6),
  },
  cd: {
    ...DEEMPHASIS,
    title: 'CD de-emphasis',
    aliases: ['50/15 µs'],
    zeros: timeConstants(15e-6),
    poles: timeConstants(50e-6),
  },
  // The product of a highpass, a lowpass, the transition from acceleration to velocity, and an upward step.
  Wk: {
    title: 'ISO 2631 Wk',
    aliases: ['ISO 2631-1 Wk'],
    zeros: [...corners(0, 0, 12.5), ...resonance(2.37, 0.91)],
    poles: [
      ...resonance(0.4, Math.SQRT1_2),
      ...resonance(100, Math.SQRT1_2),
      ...resonance(12.5, 0.63),
      ...resonance(3.35, 0.91),
    ],
    gain: radians(100) ** 2 * radians(12.5),
    range: [0.1, 400],
    // The range then still includes the peak at 6.3 Hz and the transition at 12.5 Hz.
    minSampleRate: 30,
  },
};
