import type { Warning } from '../errors.ts';
import type { Filter } from '../filter/filter.ts';
import type { BandReport } from '../filter/result.ts';
import { formatFrequency, formatNumber } from '../format.ts';
import { toDecibels } from '../numeric/decibels.ts';
import type { ResolvedSpec } from '../spec/resolved.ts';
import { peakOutsideBands } from './gaps.ts';
import { measure, verdictOf, type Measurement } from './measure.ts';

/** A cutoff that lies further than this from 6 dB down is worth a warning. */
const CUTOFF_TOLERANCE_DB = 1;

export interface Verdict extends Measurement {
  warnings: Warning[];
}

function withUnit(value: number, unit: string): string {
  return `${formatNumber(value, 5)} ${unit}`.trim();
}

function missedLimits(rows: BandReport[]): Warning[] {
  const misses = rows
    .filter(({ met }) => met === false)
    .map(({ name, figure, reached, wanted, unit }) => {
      const asked = wanted === null ? '' : `, and ${withUnit(wanted, unit)} was wanted`;
      return `${name}: the ${figure} is ${withUnit(reached, unit)}${asked}.`;
    });
  if (misses.length === 0) return [];
  return [{ code: 'limits-missed', message: `The filter misses its specification. ${misses.join(' ')}` }];
}

function strayCutoffs(rows: BandReport[], spec: ResolvedSpec): Warning[] {
  return rows
    .filter(
      ({ figure, met, wanted, reached }) =>
        figure === 'gain' && met === null && Math.abs(reached - (wanted ?? reached)) > CUTOFF_TOLERANCE_DB,
    )
    .slice(0, 2)
    .map(({ low = 0, reached }) => ({
      code: 'cutoff-missed',
      message:
        `The gain at the cutoff, ${formatFrequency(low, spec.sampleRate)}, is ${formatNumber(reached, 3)} dB and not ` +
        '-6 dB: the filter is too short for a band this narrow. Raise FilterOrder.',
    }));
}

/** Measures any filter against a specification: its bands, its other checks, and what lies between the bands. */
export function judge(spec: ResolvedSpec, filter: Filter): Verdict {
  const { response } = spec;
  const whole = response.cascade?.(spec, filter) ?? filter;
  const bands = response.bands(spec, filter);
  const measured = measure(whole, bands, spec.nyquist);
  const rows = [...measured.bands, ...(response.otherChecks?.(spec, filter) ?? [])];
  const warnings = [...missedLimits(rows), ...strayCutoffs(rows, spec)];

  const peak = peakOutsideBands(whole, bands);
  if (peak) {
    warnings.push({
      code: 'peak-outside-bands',
      message:
        `The gain reaches ${peak.value > 1 ? '+' : ''}${formatNumber(toDecibels(peak.value), 3)} dB at ` +
        `${formatFrequency(Number((peak.frequency * spec.nyquist).toPrecision(4)), spec.sampleRate)}, outside the bands. ` +
        'Widen the bands beside it, so that the transitions are about equally wide.',
    });
  }
  return { meetsSpec: verdictOf(rows), error: measured.error, bands: rows, warnings };
}
