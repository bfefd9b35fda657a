/** Measured figures for responses that are defined by a formula, and so have no limits to meet. */
import { inUnits } from '../../analysis/band.ts';
import { gainCharacteristics } from '../../analysis/crossings.ts';
import { edgeAtThreshold, peakRipple } from '../../analysis/edges.ts';
import { gridsFor } from '../../analysis/grid.ts';
import { magnitudeResponse } from '../../analysis/response.ts';
import type { Filter } from '../../filter/filter.ts';
import type { BandReport } from '../../filter/result.ts';
import { FLOOR_DB, toDecibels } from '../../numeric/decibels.ts';
import type { ResolvedSpec } from '../resolved.ts';

/** A row without a verdict. Rounding can put a pole on the unit circle, and JSON holds no infinity. */
export function figureRow(name: string, figure: string, value: number, unit: string): BandReport {
  const largest = unit === 'dB' ? -FLOOR_DB : Number.MAX_VALUE;
  const reached = Number.isFinite(value) ? value : value < 0 ? -largest : largest;
  return { name, kind: 'constraint', figure, unit, wanted: null, reached, margin: null, met: null };
}

/** The same row for a range of frequencies, given as fractions of Nyquist. */
export function overRange(row: BandReport, { nyquist }: ResolvedSpec, low: number, high: number): BandReport {
  return { ...row, kind: 'target', low: inUnits(low, nyquist), high: inUnits(high, nyquist) };
}

export function frequencyRow(name: string, spec: ResolvedSpec, frequency: number): BandReport {
  return figureRow(name, 'frequency', inUnits(frequency, spec.nyquist), spec.sampleRate === null ? '' : 'Hz');
}

export function halfPowerRows(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const { halfPower } = gainCharacteristics(filter);
  const names =
    halfPower.length === 2 ? ['Lower half-power point', 'Upper half-power point'] : ['Half-power point'];
  return halfPower
    .slice(0, names.length)
    .map((frequency, index) => frequencyRow(names[index], spec, frequency));
}

/** The first half-power point and the highest sidelobe of a lowpass filter, relative to its gain at DC. */
export function lowpassRows(spec: ResolvedSpec, filter: Filter): BandReport[] {
  const response = magnitudeResponse(filter);
  const dcGain = response(0);
  const gain = (frequency: number): number => response(frequency) / dcGain;
  const grid = gridsFor(filter)(0, 1);
  if (!grid.some((frequency) => gain(frequency) <= Math.SQRT1_2)) return [];
  const edge = edgeAtThreshold(gain, grid, Math.SQRT1_2);
  const sidelobe = peakRipple(
    gain,
    grid.filter((frequency) => frequency > edge),
  );
  return [
    frequencyRow('Half-power point', spec, edge),
    ...(sidelobe ? [figureRow('Highest sidelobe', 'level', toDecibels(sidelobe), 'dB')] : []),
  ];
}

/** `energy` is Σ h², by which the filter multiplies the power of white noise. */
export function noiseRow(energy: number): BandReport {
  return figureRow('White noise', 'power gain', toDecibels(Math.sqrt(energy)), 'dB');
}

export function energyOf(taps: number[]): number {
  return taps.reduce((sum, tap) => sum + tap * tap, 0);
}
