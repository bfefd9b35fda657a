import { piecewiseLinear } from '../../src-shared/analysis/band.ts';
import type { BandReport } from '../../src-shared/filter/result.ts';
import type { MaskBand } from '../analysis/mask.ts';
import type { Points } from '../analysis/sampling.ts';
import { valueAt } from '../chart/readout.ts';
import type { Color, Region, Trace } from '../chart/types.ts';
import type { Quantity } from './quantities.ts';

export interface MaskDrawing {
  regions: Region[];
  traces: Trace[];
}

/** A magnitude cannot fall below zero, so a bound there says nothing. */
export function boundsToDraw(
  { lower, upper }: MaskBand,
  { curve }: Quantity,
): { values: number[]; side: -1 | 1 }[] {
  if (!lower || !upper) return [];
  const sides = [
    { values: upper, side: 1 as const },
    { values: lower, side: -1 as const },
  ];
  return sides.filter(({ values }) => curve !== 'magnitude' || values.some((value) => value > 0));
}

/** Leaves out the inner points of flat segments. */
function corners(x: number[], y: number[]): { x: number[]; y: number[] } {
  const turns = (_: number, at: number): boolean => y[at] !== y[at - 1] || y[at] !== y[at + 1];
  return { x: x.filter(turns), y: y.filter(turns) };
}

/** What is forbidden is shaded. A band without a limit shows its target. */
export function drawMask(mask: MaskBand[], quantity: Quantity, nyquist: number): MaskDrawing {
  const drawing: MaskDrawing = { regions: [], traces: [] };
  for (const band of mask) {
    const line = (values: number[]): { x: number[]; y: number[] } => {
      const [x, y] = [band.x.map((frequency) => frequency * nyquist), values.map(quantity.show)];
      return band.discrete ? { x, y } : corners(x, y);
    };
    const target = line(band.target);
    if (!band.upper || band.discrete || target.x.length > 2)
      drawing.traces.push({
        ...target,
        name: band.label,
        color: 'mask',
        style: band.discrete ? 'dots' : 'dashed',
      });
    if (band.discrete) continue;
    // A target of zero lies below every scale in dB.
    if (!band.upper && quantity.unit === 'dB' && band.kind === 'stop')
      drawing.traces.push({ ...target, color: 'muted', style: 'rug' });
    for (const { values, side } of boundsToDraw(band, quantity)) {
      const { x, y } = line(values);
      const outline = x.map((frequency, at): [number, number] => [frequency, y[at]]);
      drawing.regions.push({
        points: [[x[0], side * Infinity], ...outline, [x[x.length - 1], side * Infinity]],
      });
      drawing.traces.push({ x, y, color: 'mask' });
    }
  }
  return drawing;
}

/** A stage's limits do not apply to the whole, so they are dashed lines in its color, without shading. */
export function asOutline({ traces }: MaskDrawing, color: Color | undefined): Trace[] {
  return traces.map((trace) => ({ ...trace, name: undefined, color, style: trace.style ?? 'dashed' }));
}

/** The parts of the curve that leave the mask, and the worst point of each band that fails. */
export function drawViolations(
  curve: Points,
  mask: MaskBand[],
  rows: BandReport[],
  quantity: Quantity,
  axis: { nyquist: number; reportedNyquist: number },
): Trace[] {
  return mask.flatMap((band): Trace[] => {
    const row = rows.find(({ name, met }) => name.toLowerCase() === band.name.toLowerCase() && met === false);
    if (!row || !band.lower || !band.upper) return [];
    const [lower, upper] = [band.lower, band.upper].map((values) => piecewiseLinear(band.x, values));
    const x = curve.x.map((frequency) => frequency * axis.nyquist);
    const y = curve.y.map((value, at) => {
      const frequency = curve.x[at];
      const within = !band.discrete && frequency >= band.x[0] && frequency <= band.x[band.x.length - 1];
      return within && (value < lower(frequency) || value > upper(frequency)) ? quantity.show(value) : NaN;
    });
    const worst = (row.worstFrequency ?? NaN) / axis.reportedNyquist;
    const level = Number.isNaN(worst) ? NaN : quantity.show(valueAt(curve, worst));
    return [
      { x, y, color: 'bad', style: 'bold', onTop: true },
      { x: [worst * axis.nyquist], y: [level], color: 'bad', style: 'dots' },
    ];
  });
}
