import type { AxisRange } from './types.ts';

/** In lengths of the axis. A canvas draws wrongly at coordinates far outside it. */
const MAX_FRACTION = 1000;

/** Maps one axis's visible range onto pixels. */
export class Scale {
  readonly range: AxisRange;
  /** Where the range's ends lie: for a vertical axis, bottom then top. */
  readonly pixels: AxisRange;
  readonly log: boolean;

  constructor(range: AxisRange, pixels: AxisRange, log = false) {
    this.range = range;
    this.pixels = pixels;
    this.log = log;
  }

  get length(): number {
    return Math.abs(this.pixels[1] - this.pixels[0]);
  }

  /** Where a value lies in the range, from 0 to 1. */
  fraction(value: number): number {
    const [low, high] = this.range;
    return this.log
      ? Math.log(Math.max(value, 0) / low) / Math.log(high / low)
      : (value - low) / (high - low);
  }

  valueAtFraction(fraction: number): number {
    const [low, high] = this.range;
    return this.log ? low * (high / low) ** fraction : low + fraction * (high - low);
  }

  pixel(value: number): number {
    return this.pixels[0] + this.fraction(value) * (this.pixels[1] - this.pixels[0]);
  }

  /** Like `pixel`, but finite for a value far outside the range, an infinite one included. */
  drawablePixel(value: number): number {
    const fraction = Math.max(-MAX_FRACTION, Math.min(MAX_FRACTION, this.fraction(value)));
    return this.pixels[0] + fraction * (this.pixels[1] - this.pixels[0]);
  }

  value(pixel: number): number {
    return this.valueAtFraction((pixel - this.pixels[0]) / (this.pixels[1] - this.pixels[0]));
  }

  shows(value: number): boolean {
    return value >= this.range[0] && value <= this.range[1];
  }

  clamp(value: number): number {
    return Math.max(this.range[0], Math.min(this.range[1], value));
  }

  /** The value at a pixel, with no more digits than a pixel can tell apart. */
  roundValue(pixel: number): number {
    const value = this.value(pixel);
    const step = 10 ** Math.round(Math.log10(Math.abs(this.value(pixel + 1) - value)));
    return Number((Math.round(value / step) * step).toPrecision(14));
  }

  /** The significant digits that tell neighboring pixels apart at a value. */
  digitsAt(value: number): number {
    const step = Math.abs(this.value(this.pixel(value) + 1) - value);
    return Math.max(4, Math.min(14, Math.ceil(Math.log10(Math.abs(value) / step)) + 1)) || 4;
  }

  zoomed(factor: number, about = this.valueAtFraction(0.5)): AxisRange {
    const fraction = this.fraction(about);
    return [
      this.valueAtFraction(fraction * (1 - factor)),
      this.valueAtFraction(fraction + (1 - fraction) * factor),
    ];
  }

  panned(shift: number): AxisRange {
    return [this.valueAtFraction(shift), this.valueAtFraction(1 + shift)];
  }

  /** A range slid back inside this one, or `null` when it covers all of it. */
  confine([low, high]: AxisRange): AxisRange | null {
    const width = this.fraction(high) - this.fraction(low);
    if (!(width < 1)) return null;
    if (low < this.range[0]) return [this.range[0], this.valueAtFraction(width)];
    if (high > this.range[1]) return [this.valueAtFraction(1 - width), this.range[1]];
    return [low, high];
  }
}

export interface Frame {
  x: Scale;
  y: Scale;
}

export function scaledRange(range: AxisRange | null, factor: number): AxisRange | null {
  return range && [range[0] * factor, range[1] * factor];
}

/** The range of the finite values with a margin, at least `minSpan` wide. */
export function rangeOf(lists: ArrayLike<number>[], minSpan = 1e-9, margin = 0.08): AxisRange {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (let index = 0; index < list.length; index++) {
      if (!Number.isFinite(list[index])) continue;
      low = Math.min(low, list[index]);
      high = Math.max(high, list[index]);
    }
  }
  if (low > high) return [-1, 1];
  const middle = (low + high) / 2;
  const half = Math.max((high - low) * (0.5 + margin), minSpan / 2, Math.abs(middle) * 1e-9);
  return [middle - half, middle + half];
}
