import { NORMALIZED_RATE, withConvertedFrequencies } from '../../src-shared/spec/sample-rate.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { roundTo } from '../kit/numbers.ts';
import { withChanges } from './paths.ts';

/** The sample rate in hertz, or `undefined` for normalized frequencies. */
export function hertzRateOf({ sampleRate }: Record<string, unknown>): number | undefined {
  return typeof sampleRate === 'number' && sampleRate !== NORMALIZED_RATE ? sampleRate : undefined;
}

/** The rate in use where it suits audio, else 48 kHz. */
export function audioRate(inUse?: number | null): number {
  return inUse && inUse >= 8000 && inUse <= 768_000 ? inUse : 48_000;
}

/** Between normalized frequencies and hertz the filter stays the same. From one rate to another, the hertz do. */
export function withSampleRate(spec: Spec, rate: number | undefined): Spec {
  const before = hertzRateOf(spec);
  const factor =
    before === undefined || rate === undefined ? (rate ?? NORMALIZED_RATE) / (before ?? NORMALIZED_RATE) : 1;
  const rest = withChanges(spec, { sampleRate: undefined });
  const converted =
    factor > 0 && factor !== 1
      ? withConvertedFrequencies(rest, (frequency) => roundTo(frequency * factor, 12))
      : rest;
  return withChanges(converted, { sampleRate: rate });
}
