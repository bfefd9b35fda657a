/**
 * Finds the narrow lines of a spectrum, and tells mains hum and stray tones from lines that are the signal.
 * The thresholds are empirical. They lean toward silence, because a wrong suggestion would remove signal.
 */

import type { SpectralLine } from '../../../src-shared/signal/suggestions.ts';
import { medianOf, sumOf, type ChannelSpectrum } from './spectra.ts';

/** As a ratio of powers: 10 dB. */
const MIN_PROMINENCE = 10;
/** A Hann window spreads a sinusoid over this many bins to each side. */
const LOBE_BINS = 2;
/** The surroundings of a line, in bins from it. The harmonics of a heartbeat or a gait have neighbors there. */
const SURROUNDINGS = { from: 5, to: 40 };
/** In hertz. At a coarse resolution, the next harmonic of the mains must not count as a neighbor. */
const MAX_NEIGHBOR_DISTANCE = 20;
const MIN_NEIGHBOR_BINS = 3;
const MIN_RATIO_TO_NEIGHBORS = 4;
const MIN_RATIO_TO_SHOULDERS = 20;
const FIRST_BIN = 8;

const MAINS_FREQUENCIES = [50, 60];
/** In hertz. The nearest musical notes are 49 and 61.7 Hz. */
const MAINS_TOLERANCE = 0.5;
/** How far the mains frequency wanders in a recording, in hertz. */
export const MAINS_WANDER = 0.03;
const MAX_HARMONIC = 40;
/** Higher harmonics are too weak to alias, and would match stray lines by chance. */
const MAX_ALIASED_HARMONIC = 7;
/** Without its fundamental, hum must be a small part of the power: a low voice has the same lines. */
const MAX_SHARE_WITHOUT_FUNDAMENTAL = 0.1;

/** The geometric mean over the mean. Hum changes with the contact of an electrode, so less is asked of it. */
const MIN_STEADINESS = { hum: 0.4, tone: 0.7 };
/** Shares of the power: a weaker line does no harm, and one that leaves less than `rest` is the signal itself. */
const MIN_SHARE = { hum: 1e-7, tone: 1e-4, restOfHum: 1e-6, restOfTone: 3e-3 };
/** More lines than this are music or machinery. */
const MAX_TONES = 3;
/** In hertz. Slower rhythms are those of a body or a motion. */
const MIN_TONE_FREQUENCY = 5;
/** A sinusoid with this many samples in a period, in white noise, is a signal that was sampled with care. */
const OVERSAMPLED_PERIOD = 50;

export interface Line extends SpectralLine {
  bin: number;
  steadiness: number;
}

export interface Hum {
  frequency: number;
  lines: Line[];
}

export function powerOf(lines: SpectralLine[]): number {
  return lines.reduce((sum, { rms }) => sum + rms * rms, 0);
}

/** The bins below and above. The lower ones stop halfway to DC, short of any drift. */
function surroundingsOf(power: Float64Array, bin: number): Float64Array[] {
  const { from, to } = SURROUNDINGS;
  const below = Math.max(0, Math.min(bin - from, Math.max(bin >> 1, bin - to)));
  return [power.subarray(below, Math.max(0, bin - from + 1)), power.subarray(bin + from, bin + to + 1)];
}

/** The higher side counts, so that the edge of a band is no peak. */
function floorAt(power: Float64Array, bin: number): number {
  return Math.max(...surroundingsOf(power, bin).map(medianOf));
}

function lineAt({ mean, geometric, binWidth }: ChannelSpectrum, bin: number): Line | undefined {
  const peak = geometric[bin];
  if (peak <= geometric[bin - 1] || peak < geometric[bin + 1]) return undefined;
  const isComparable = (power: number): boolean => MIN_RATIO_TO_NEIGHBORS * power > peak;
  const reach = Math.max(MIN_NEIGHBOR_BINS, Math.floor(MAX_NEIGHBOR_DISTANCE / binWidth));
  const [below, above] = surroundingsOf(geometric, bin);
  if (below.subarray(-reach).some(isComparable) || above.subarray(0, reach).some(isComparable))
    return undefined;
  const floor = floorAt(geometric, bin);
  const shoulders = [-4, -3, 3, 4].reduce((sum, offset) => sum + geometric[bin + offset], 0) / 4;
  if (peak < MIN_PROMINENCE * floor || peak < MIN_RATIO_TO_SHOULDERS * (shoulders - floor)) return undefined;

  // The centroid of the main lobe is the frequency, and its sum the power.
  const [from, to] = [bin - LOBE_BINS, bin + LOBE_BINS + 1];
  const lobe = geometric.slice(from, to).map((power) => Math.max(0, power - floor));
  const power = sumOf(lobe);
  return {
    bin,
    frequency: (from + sumOf(lobe.map((value, k) => k * value)) / power) * binWidth,
    rms: Math.sqrt(power),
    prominenceDb: 10 * Math.log10(peak / floor),
    steadiness: sumOf(geometric, from, to) / sumOf(mean, from, to),
  };
}

export function findLines(spectrum: ChannelSpectrum): Line[] {
  const lines: Line[] = [];
  for (let bin = FIRST_BIN; bin < spectrum.mean.length - SURROUNDINGS.from; bin++) {
    const line = lineAt(spectrum, bin);
    if (line) lines.push(line);
  }
  return lines;
}

function harmonicsOf(mains: number, lines: Line[], { sampleRate, binWidth }: ChannelSpectrum): Line[] {
  const found = new Map<number, Line>();
  for (let harmonic = 1; harmonic <= MAX_HARMONIC; harmonic++) {
    const frequency = harmonic * mains;
    if (frequency > sampleRate / 2 && harmonic > MAX_ALIASED_HARMONIC) break;
    const alias = Math.abs(frequency - sampleRate * Math.round(frequency / sampleRate));
    const tolerance = binWidth / 2 + harmonic * Math.max(MAINS_WANDER, binWidth / 20);
    const line = lines.find((other) => Math.abs(other.frequency - alias) <= tolerance);
    if (line && !found.has(line.bin)) found.set(line.bin, { ...line, harmonic });
  }
  return [...found.values()];
}

/** The lowest line that could be the mains, or its second or third harmonic, sets the frequency. */
export function findHum(spectrum: ChannelSpectrum, lines: Line[]): Hum | undefined {
  const total = sumOf(spectrum.mean);
  const steady = lines.filter(({ steadiness }) => steadiness >= MIN_STEADINESS.hum);
  const tolerance = Math.max(MAINS_TOLERANCE, spectrum.binWidth / 10);
  for (const harmonic of [1, 2, 3]) {
    for (const line of steady) {
      const frequency = line.frequency / harmonic;
      if (!MAINS_FREQUENCIES.some((mains) => Math.abs(frequency - mains) <= tolerance / harmonic)) continue;
      const found = harmonicsOf(frequency, lines, spectrum);
      const share = powerOf(found) / total;
      const rest = spectrum.mean.reduce(
        (sum, power, bin) =>
          found.some((other) => Math.abs(other.bin - bin) <= SURROUNDINGS.to) && bin >= FIRST_BIN
            ? sum
            : sum + power,
        spectrum.trendPower,
      );
      const isPlausible = harmonic === 1 || (found.length > 1 && share < MAX_SHARE_WITHOUT_FUNDAMENTAL);
      if (isPlausible && share >= MIN_SHARE.hum && rest >= MIN_SHARE.restOfHum * total)
        return { frequency, lines: found };
    }
  }
  return undefined;
}

/** The spectrum with each line, and the leakage around it, lowered to its surroundings. */
export function withoutLines(power: Float64Array, lines: Line[]): Float64Array {
  const rest = power.slice();
  for (const { bin } of lines) {
    const floor = floorAt(power, bin);
    for (const step of [-1, 1])
      for (let k = bin; Math.abs(k - bin) <= SURROUNDINGS.to && power[k] > floor; k += step) rest[k] = floor;
  }
  return rest;
}

/** Whether there is a peak where another harmonic of a periodic signal would be. */
function hasHarmonics({ geometric, binWidth }: ChannelSpectrum, { frequency }: Line, hum: Line[]): boolean {
  return [2, 3, 1 / 2, 1 / 3, 3 / 2, 2 / 3].some((ratio) => {
    const bin = Math.round((ratio * frequency) / binWidth);
    if (
      bin < FIRST_BIN ||
      bin >= geometric.length ||
      hum.some((line) => Math.abs(line.bin - bin) <= LOBE_BINS)
    )
      return false;
    return geometric[bin] > MIN_PROMINENCE * floorAt(geometric, bin);
  });
}

/** Steady sinusoids that stand alone in a signal of another kind. */
export function findTones(spectrum: ChannelSpectrum, all: Line[], hum: Line[]): Line[] {
  const others = all.filter(({ bin }) => hum.every((line) => line.bin !== bin));
  const total = sumOf(withoutLines(spectrum.mean, hum));
  const lines = others.filter((line) => powerOf([line]) >= MIN_SHARE.tone * total);
  if (lines.length === 0 || lines.length > MAX_TONES) return [];
  const rest = withoutLines(spectrum.mean, all);
  const restPower = sumOf(rest);
  if (restPower < total / 2 && (lines.length > 1 || restPower < MIN_SHARE.restOfTone * total)) return [];
  const whiteFloor = medianOf(rest.subarray(rest.length / 2));
  const isSignalInNoise = ({ frequency, bin }: Line): boolean =>
    frequency * OVERSAMPLED_PERIOD <= spectrum.sampleRate &&
    whiteFloor * rest.length < total / 2 &&
    floorAt(rest, bin) < 3 * whiteFloor;
  return lines.filter(
    (line) =>
      line.steadiness >= MIN_STEADINESS.tone &&
      line.frequency >= MIN_TONE_FREQUENCY &&
      !isSignalInNoise(line) &&
      !hasHarmonics(spectrum, line, hum),
  );
}
