import antiAlias from '../../resources/examples/anti-alias.json';
import cicCompensator from '../../resources/examples/cic-compensator.json';
import fpgaLowpass from '../../resources/examples/fpga-lowpass.json';
import mainsHum from '../../resources/examples/mains-hum.json';
import pulseShaper from '../../resources/examples/pulse-shaper.json';
import sparseFilter from '../../resources/examples/sparse-filter.json';
import speakerCorrection from '../../resources/examples/speaker-correction.json';
import type { Spec } from '../../src-shared/specification.ts';

export interface Example {
  name: string;
  summary: string;
  /** Search words that are in neither the name nor the summary. */
  keywords: string;
  spec: Spec;
  /** A file in `resources/examples/`, made by `scripts/example-signals.js`. */
  signal?: string;
}

/** `npm run pictures` draws their sketches. */
export const EXAMPLES: Example[] = [
  {
    name: 'Mains hum in an ECG',
    summary: 'A highpass, a 50\u00a0Hz notch and a lowpass in series, measured against one mask.',
    keywords: 'cascade drift baseline EKG',
    spec: mainsHum,
    signal: 'ecg-with-hum.csv',
  },
  {
    name: 'Audio anti-alias filter',
    summary: 'Converts 48\u00a0kHz to 16\u00a0kHz with aliases 80\u00a0dB down. Listen to it with A/B.',
    keywords: 'decimate downsample resample',
    spec: antiAlias,
    signal: 'chimes.wav',
  },
  {
    name: 'Loudspeaker correction',
    summary: 'Six equalizer bands fitted to a measurement. Drag one, and listen.',
    keywords: 'EQ parametric room headphones AutoEq REW',
    spec: speakerCorrection,
    signal: 'chimes.wav',
  },
  {
    name: 'Pulse shaper',
    summary: 'A raised cosine with no intersymbol interference at all, found by linear programming.',
    keywords: 'RRC ISI modem',
    spec: pulseShaper,
    signal: 'symbols.csv',
  },
  {
    name: 'FPGA lowpass',
    summary: 'The best taps that fit 8-bit words, by integer programming, ready for a COE file.',
    keywords: 'fixed point quantize',
    spec: fpgaLowpass,
    signal: 'two-tones.csv',
  },
  {
    name: 'CIC droop compensator',
    summary: 'Flattens the passband of a four-stage CIC decimator, and runs at its low output rate.',
    keywords: 'decimate inverse sinc',
    spec: cicCompensator,
    signal: 'two-tones.csv',
  },
  {
    name: 'Sparse filter',
    summary: 'The fewest nonzero taps that meet the limits, with a proof that none has fewer.',
    keywords: 'optimize multipliers',
    spec: sparseFilter,
    signal: 'two-tones.csv',
  },
];
