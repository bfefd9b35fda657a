import type { Band, Curve, FigureKind } from '../../src-shared/analysis/band.ts';
import { boundsOf } from '../../src-shared/analysis/bounds.ts';
import { sample } from '../../src-shared/analysis/peaks.ts';
import { deviationToRipple, fromDecibels, toDecibels } from '../../src-shared/numeric/decibels.ts';
import { Scale } from '../chart/scale.ts';
import type { CurveName, PreparedFilter } from './prepared.ts';
import { evenGrid } from './sampling.ts';

/** What turns a dragged bound back into a limit: the band's target and weight at the handle. */
export interface LimitHandle {
  field: string;
  figure: FigureKind;
  desired: number;
  weight: number;
}

/** The visible part of one band, on a plot of one curve. Values are linear. */
export interface MaskBand {
  name: string;
  kind: Band['kind'];
  x: number[];
  target: number[];
  /** Missing when the band has no limit. */
  lower?: number[];
  upper?: number[];
  /** The band counts only at these separate frequencies. */
  discrete: boolean;
  handle?: LimitHandle;
  /** Names the target in the legend. */
  label?: string;
}

const STEPS = 240;

/** The limit that puts a bound at `value`: the inverse of `boundsOf`. */
export function limitAt({ figure, desired, weight }: LimitHandle, value: number): number {
  if (figure === 'attenuation' || figure === 'droop') return -toDecibels(Math.abs(value));
  const deviation = Math.abs(value - desired);
  if (figure === 'ripple' || figure === 'variation')
    return deviationToRipple(Math.min(0.99, deviation / Math.abs(desired)));
  return figure === 'weighted' ? deviation * weight : deviation;
}

/** A delay counts only up to a constant, so its target is drawn where it fits best. */
export function delayOffset(prepared: PreparedFilter): number {
  const bands = prepared.bands.filter(({ quantity }) => quantity === 'delay');
  if (bands.length === 0) return 0;
  const delay = prepared.curve('groupDelay');
  const errors = bands.flatMap(({ low, high, desired }) =>
    Array.from(sample((f) => delay(f) - desired(f), evenGrid(new Scale([low, high], [0, 1]), STEPS))),
  );
  return (Math.min(...errors) + Math.max(...errors)) / 2;
}

/** A ripple that holds at any gain is drawn around the measured level, unless the band is far from flat. */
function levelOf({ figure, name, limit = 0 }: Band, { report }: PreparedFilter): number {
  const row = figure === 'variation' ? report.bands.find((other) => other.name === name) : undefined;
  return row && row.reached < 3 * limit ? fromDecibels(row.offset ?? 0) : 1;
}

/** What the band wants of this curve, if it says anything about it. */
function targetOf(band: Band, curve: CurveName, prepared: PreparedFilter): Curve | undefined {
  const { quantity, desired, desiredImag = () => 0 } = band;
  if (quantity === 'delay') {
    if (curve !== 'groupDelay') return undefined;
    const offset = delayOffset(prepared);
    return (f) => desired(f) + offset;
  }
  if (curve === 'gainRatio') return band.figure === 'decibels' ? () => 1 : undefined;
  const level = levelOf(band, prepared);
  const size: Curve = (f) => level * Math.hypot(desired(f), desiredImag(f));
  if (curve === 'magnitude') return size;
  if (curve === 'amplitude') {
    const sign = Math.sign(prepared.curve('amplitude')((band.low + band.high) / 2)) || 1;
    return quantity === 'amplitude' ? desired : (f) => sign * size(f);
  }
  if (curve !== 'phase' || quantity !== 'complex') return undefined;
  const phase = prepared.curve('phase');
  return (f) => {
    const wanted = size(f) > 0 ? Math.atan2(desiredImag(f), desired(f)) : NaN;
    return wanted + 2 * Math.PI * Math.round((phase(f) - wanted) / (2 * Math.PI));
  };
}

function frequenciesOf(band: Band, view: Scale): number[] {
  if (band.points) return band.points.filter((point) => view.shows(point));
  if (band.high < view.range[0] || band.low > view.range[1]) return [];
  const part = new Scale([view.clamp(band.low), view.clamp(band.high)], [0, 1], view.log);
  if (part.range[0] === part.range[1]) return band.low === band.high ? [band.low] : [];
  const knots = (band.knots ?? []).filter((knot) => part.shows(knot));
  return [...evenGrid(part, STEPS), ...(knots.length < 4 * STEPS ? knots : [])].sort((a, b) => a - b);
}

export function maskOf(prepared: PreparedFilter, curve: CurveName, view: Scale): MaskBand[] {
  return prepared.bands.flatMap((band): MaskBand[] => {
    const wanted = targetOf(band, curve, prepared);
    const x = frequenciesOf(band, view);
    if (!wanted || x.length === 0) return [];
    const { name, kind, figure, limit, weight, fields } = band;
    const target = x.map(wanted);
    const drawn = { name, kind, x, target, discrete: Boolean(band.points) || x.length === 1 };
    if (limit === undefined || curve === 'phase') return [drawn];
    // Its bounds would merge with the target and shade the whole plot. The error plot shows them.
    if (figure === 'decibels' && curve !== 'gainRatio')
      return [{ ...drawn, label: band.constraintOnly ? undefined : name }];
    const bounds = x.map((f, index) =>
      boundsOf(figure, limit, target[index], curve === 'gainRatio' ? 1 : weight(f)),
    );
    const middle = x.length >> 1;
    const handle = fields?.limit
      ? { field: fields.limit, figure, desired: target[middle], weight: weight(x[middle]) }
      : undefined;
    return [{ ...drawn, lower: bounds.map(([low]) => low), upper: bounds.map(([, high]) => high), handle }];
  });
}
