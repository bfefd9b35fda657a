/** The responses as menus list them: grouped by purpose, with the words that people search for. */
import { WEIGHTINGS } from '../../analog/weightings.ts';
import type { ResponseEntry } from './entry.ts';
import { findResponse } from './index.ts';

export interface MenuEntry {
  response: ResponseEntry;
  title: string;
  summary: string;
  /** Search words that are in neither the title nor the summary. */
  keywords: string;
  /** Starting values in place of the response's own, with frequencies as fractions of Nyquist. */
  preset?: { designMethod?: string } & Record<string, unknown>;
  /** It starts at an audio sample rate. */
  isAudio?: boolean;
  /** It is listed only among search results. */
  onlyInSearch?: boolean;
}

export interface MenuGroup {
  title: string;
  entries: MenuEntry[];
}

function entry(name: string, keywords: string, own: Partial<MenuEntry> = {}): MenuEntry {
  const response = findResponse(name);
  if (!response) throw new Error(`The menu lists the unknown response ${name}.`);
  return { response, title: response.title, summary: response.summary, keywords, ...own };
}

const SHAPE_KEYWORDS = {
  lowpass: 'LPF high cut noise hiss anti-alias',
  highpass: 'HPF low cut DC offset drift baseline wander rumble',
  bandpass: 'BPF isolate',
  bandstop: 'band reject interference',
};
const FIR_KEYWORDS = 'linear phase equiripple Kaiser window sinc least squares';
const IIR_KEYWORDS = 'Butterworth Chebyshev elliptic Bessel biquad';

const BASIC = Object.entries(SHAPE_KEYWORDS).flatMap(([shape, keywords]) => [
  entry(`${shape}fir`, `${keywords} ${FIR_KEYWORDS}`),
  entry(`${shape}iir`, `${keywords} ${IIR_KEYWORDS}`),
]);

const CROSSOVERS = ['lowpass', 'highpass'].map((shape) =>
  entry(`${shape}iir`, 'loudspeaker subwoofer tweeter LR4', {
    title: `Crossover ${shape}`,
    summary: `A Linkwitz–Riley ${shape} filter, which is 6 dB down at the crossover frequency.`,
    preset: { designMethod: 'linkwitzriley', filterOrder: 4, cutoffFrequency: 0.1 },
    isAudio: true,
  }),
);

const STANDARDS = Object.entries(WEIGHTINGS).map(([standard, { title, aliases, range }]) =>
  entry('weighting', aliases.join(' '), {
    title,
    summary: 'A standard curve, fitted at the sample rate.',
    preset: { standard },
    isAudio: range[1] >= 10_000,
    onlyInSearch: true,
  }),
);

/** Every response but the cascade, which is made by adding a stage. */
export const RESPONSE_MENU: MenuGroup[] = [
  { title: 'Keep or remove a band', entries: BASIC },
  {
    title: 'Remove or keep tones',
    entries: [
      entry('notchiir', 'hum buzz mains power line 50 60 Hz harmonics comb whistle'),
      entry('peakiir', 'resonator comb harmonics'),
    ],
  },
  {
    title: 'Equalize or weight audio',
    entries: [
      entry(
        'parametriceq',
        'EQ PEQ equaliser bell shelf bass treble biquad headphones loudspeaker room correction AutoEq REW APO',
        { isAudio: true },
      ),
      ...CROSSOVERS,
      ...STANDARDS,
      entry('weighting', 'sound level loudness LUFS phono vibration', { isAudio: true }),
      entry('octaveband', 'acoustics analyzer 1/3', { isAudio: true }),
    ],
  },
  {
    title: 'Smooth or differentiate',
    entries: [
      entry('movingaveragefir', 'smoothing noise boxcar running mean'),
      entry('exponentialiir', 'noise EMA moving average first order leaky integrator'),
      entry('sgolayfir', 'smoothing noise savgol derivative polynomial'),
      entry('gaussianfir', 'smoothing GMSK GFSK'),
      entry('differentiatorfir', 'derivative slope velocity'),
    ],
  },
  {
    title: 'Change the sample rate',
    entries: [
      entry(
        'rateconverter',
        'decimate decimation downsample interpolate interpolation upsample resample SRC',
      ),
      entry('halfbandfir', 'decimate decimation interpolate interpolation'),
      entry('halfbandiir', 'decimate decimation interpolate interpolation polyphase'),
      entry('nyquistfir', 'decimate decimation interpolate interpolation Lth band'),
      entry('cic', 'decimate decimation interpolate interpolation Hogenauer FPGA sigma delta'),
      entry('isinclpfir', 'CIC DAC droop compensator'),
      entry('isinchpfir', 'CIC DAC droop compensator'),
    ],
  },
  {
    title: 'Shape pulses, delay or phase',
    entries: [
      entry('raisedcosinefir', 'RRC matched modem ISI'),
      entry('hilbertfir', 'analytic envelope quadrature IQ SSB'),
      entry('fracdelayfir', 'align shift'),
      entry('arbgrpdelayiir', 'phase equalizer'),
    ],
  },
  {
    title: 'Follow your own curve',
    entries: [
      entry('arbmagfir', 'table measurement target correction'),
      entry('arbmagiir', 'table measurement target correction'),
      entry('arbmagnphasefir', 'table measurement target'),
      entry('arbmagnphaseiir', 'table measurement target system identification'),
      entry('analogiir', 'bilinear impulse invariance Laplace poles zeros'),
      entry('lpfir', 'optimize sparse integer fixed point FPGA'),
    ],
  },
  {
    title: 'Use a MATLAB function',
    entries: [
      entry('fir1', 'firwin'),
      entry('fir2', 'firwin2'),
      entry('firpm', 'remez Parks McClellan'),
      entry('firls', ''),
    ],
  },
];
