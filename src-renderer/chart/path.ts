import type { Frame, Scale } from './scale.ts';
import type { Trace } from './types.ts';

/** A trace as the data of an SVG path. */
export function pathOf(trace: Pick<Trace, 'x' | 'y'>, { x, y }: Frame): string {
  const text = (scale: Scale, value: number): string => scale.drawablePixel(value).toFixed(1);
  const points = Array.from(trace.x, (value, at) => `${text(x, value)} ${text(y, trace.y[at])}`);
  return `M${points.join('L')}`;
}
