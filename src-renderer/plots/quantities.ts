import { fromDecibels, toDecibels } from '../../src-shared/numeric/decibels.ts';
import type { CurveName } from '../analysis/prepared.ts';

export type QuantityName =
  'decibels' | 'linear' | 'zeroPhase' | 'passband' | 'error' | 'phase' | 'groupDelay' | 'phaseDelay';

/** A curve as a plot shows it. */
export interface Quantity {
  title: string;
  label: string;
  unit: string;
  curve: CurveName;
  /** From the curve's own value to the plotted one, and back. */
  show(value: number): number;
  read(shown: number): number;
}

export function frequencyUnit(sampleRate: number | null): string {
  return sampleRate ? 'Hz' : '× π rad/sample';
}

function scaled(factor: number): Pick<Quantity, 'show' | 'read'> {
  return { show: (value) => value * factor, read: (shown) => shown / factor };
}

/** Delays are in seconds when there is a `sampleRate`, else in samples. */
export function quantitiesFor(sampleRate: number | null): Record<QuantityName, Quantity> {
  const level = { label: 'Gain', unit: 'dB', curve: 'magnitude', read: fromDecibels } as const;
  const show = (gain: number): number => toDecibels(Math.max(0, gain));
  const delay = { label: 'Delay', unit: sampleRate ? 's' : 'samples', ...scaled(1 / (sampleRate ?? 1)) };
  return {
    decibels: { title: 'Magnitude', ...level, show },
    linear: { title: 'Magnitude', label: 'Gain', unit: '', curve: 'magnitude', ...scaled(1) },
    zeroPhase: { title: 'Zero-phase response', label: 'Gain', unit: '', curve: 'amplitude', ...scaled(1) },
    passband: { title: 'Passband detail', ...level, show },
    error: { ...level, title: 'Error', label: 'Error', curve: 'gainRatio', show },
    phase: { title: 'Phase', label: 'Phase', unit: '°', curve: 'phase', ...scaled(180 / Math.PI) },
    groupDelay: { title: 'Group delay', curve: 'groupDelay', ...delay },
    phaseDelay: { title: 'Phase delay', curve: 'phaseDelay', ...delay },
  };
}
