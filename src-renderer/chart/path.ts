import type { Frame } from './scale.ts';
import type { Trace } from './types.ts';

/** Pixels. Beyond this, a point is far outside any plot. */
const MAX_COORDINATE = 1e5;

/** A trace as the data of an SVG path. */
export function pathOf(trace: Pick<Trace, 'x' | 'y'>, { x, y }: Frame): string {
  const text = (pixel: number): string =>
    Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, pixel)).toFixed(1);
  const points = Array.from(trace.x, (value, at) => `${text(x.pixel(value))} ${text(y.pixel(trace.y[at]))}`);
  return `M${points.join('L')}`;
}
