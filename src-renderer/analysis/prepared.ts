import type { Band, Curve } from '../../src-shared/analysis/band.ts';
import { groupDelay } from '../../src-shared/analysis/delay.ts';
import { gridsFor } from '../../src-shared/analysis/grid.ts';
import { linearPhaseType } from '../../src-shared/analysis/phase-type.ts';
import { phaseDelay, unwrappedPhase } from '../../src-shared/analysis/phase.ts';
import { magnitudeResponse, zeroPhaseResponse } from '../../src-shared/analysis/response.ts';
import { impulseResponse, type TimeResponse } from '../../src-shared/analysis/time.ts';
import type { Filter, System } from '../../src-shared/filter/filter.ts';
import { basisOf } from '../../src-shared/verification/quantize.ts';
import type { Report } from '../../src-shared/filter/result.ts';
import { systemOf, systemOfStages } from '../../src-shared/filter/stages.ts';
import { LIMITS } from '../../src-shared/spec/limits.ts';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';
import { upsamplingOf } from '../design/stage-results.ts';
import type { FilterRef } from './filter-ref.ts';

export type CurveName = 'magnitude' | 'amplitude' | 'phase' | 'groupDelay' | 'phaseDelay' | 'gainRatio';

/** Enough for the whole, every stage and some overlays. */
const MAX_KEPT = LIMITS.stages + 12;

/** The gain over the desired one, as the bands that limit it in dB measure it. */
function gainRatio(filter: System, bands: Band[]): Curve {
  const gain = magnitudeResponse(filter);
  return (f) => {
    const band = bands.find(({ figure, low, high }) => figure === 'decibels' && f >= low && f <= high);
    return band ? 1 + band.weight(f) * (gain(f) - band.desired(f)) : NaN;
  };
}

const CURVES: Record<CurveName, (filter: System, bands: Band[]) => Curve> = {
  magnitude: magnitudeResponse,
  amplitude: (filter) =>
    filter.kind === 'fir' && linearPhaseType(filter)
      ? zeroPhaseResponse(filter.b)
      : magnitudeResponse(filter),
  phase: unwrappedPhase,
  groupDelay,
  phaseDelay,
  gainRatio,
};

/** A filter with what has been computed about it so far. */
export class PreparedFilter {
  /** The transfer function that the bands apply to, with any fixed filter that the design goes with. */
  readonly filter: System;
  readonly spec?: ResolvedSpec;
  readonly report: Report;
  /** The rate of `filter` over the input rate. Curves and grids are in the units of the input. */
  readonly upsampling: number;
  /** The design's own filter, where it is a single one. */
  private readonly own?: Filter;
  private readonly known = new Map<string, unknown>();

  constructor({ result }: FilterRef) {
    const system = systemOf(result);
    this.own = system.kind === 'series' ? undefined : system;
    this.spec = basisOf(result.spec);
    this.report = result.report;
    this.upsampling = upsamplingOf(result);
    const withFixed = this.own && this.spec?.response.stages?.(this.spec, this.own);
    this.filter = withFixed ? systemOfStages(withFixed) : system;
  }

  get bands(): Band[] {
    return this.once('bands', () => this.spec?.response.bands(this.spec, this.own) ?? []);
  }

  curve(name: CurveName): Curve {
    return this.once(name, (): Curve => {
      const { upsampling } = this;
      const curve = CURVES[name](this.filter, this.bands);
      // Inserting zeros divides a tone's amplitude by the factor, and a delay counts input samples.
      const scale = name === 'phase' ? 1 : 1 / upsampling;
      return upsampling === 1 ? curve : (frequency) => scale * curve(frequency / upsampling);
    });
  }

  grid(low: number, high: number): number[] {
    const { upsampling } = this;
    const grid = this.once('grid', () => gridsFor(this.filter))(low / upsampling, high / upsampling);
    return upsampling === 1 ? grid : grid.map((frequency) => frequency * upsampling);
  }

  impulse(length: number | undefined): TimeResponse {
    return length
      ? impulseResponse(this.filter, length)
      : this.once('impulse', () => impulseResponse(this.filter));
  }

  private once<Value>(name: string, compute: () => Value): Value {
    if (!this.known.has(name)) this.known.set(name, compute());
    return this.known.get(name) as Value;
  }
}

const kept = new Map<number, PreparedFilter>();

export function prepare(filterRef: FilterRef): PreparedFilter {
  const key = filterRef.id;
  const prepared = kept.get(key) ?? new PreparedFilter(filterRef);
  kept.delete(key);
  kept.set(key, prepared);
  if (kept.size > MAX_KEPT) kept.delete([...kept.keys()][0]);
  return prepared;
}
