export type AxisRange = [low: number, high: number];

export interface Axis {
  label: string;
  /** `Hz` and `s` take prefixes. */
  unit?: string;
  /** What shows when not zoomed. A horizontal axis cannot be zoomed or panned beyond it. */
  range: AxisRange;
  log?: boolean;
  /** Ticks stand only at whole numbers. */
  whole?: boolean;
  /** Ticks stand only at these values, with these names. */
  categories?: { value: number; label: string }[];
}

/** A place in the color-blind-safe series, or a role. */
export type Color = number | 'muted' | 'mask' | 'bad';

const MARKERS = ['dots', 'pixels', 'circles', 'crosses'] as const;
export type Marker = (typeof MARKERS)[number];

export function isMarker(style: Trace['style']): style is Marker {
  return MARKERS.some((marker) => marker === style);
}

export interface Trace {
  /** Shown in the legend with the value at the cursor. A trace without a name is in neither. */
  name?: string;
  /** Rising, for lines that the cursor reads. `NaN` in `y` leaves a gap. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** Fills between this and `y`, as for a waveform's envelope. */
  low?: ArrayLike<number>;
  color?: Color;
  /** A `rug` marks its range of `x` along the bottom of the plot. */
  style?: 'line' | 'thin' | 'bold' | 'rug' | 'dashed' | 'stem' | Marker;
  /** Drawn over the other lines, wherever it stands in the legend. */
  onTop?: boolean;
  /** Text beside each marker. */
  labels?: string[];
}

/** A shaded polygon behind the traces. Infinite coordinates reach the plot's edge. */
export interface Region {
  points: [x: number, y: number][];
  color?: Color;
}

/** A bitmap behind the traces, such as a spectrogram. Its first row is the top. */
export interface Picture {
  source: HTMLCanvasElement;
  x: AxisRange;
  y: AxisRange;
}

export interface Figure {
  title: string;
  x: Axis;
  y: Axis;
  traces: Trace[];
  regions?: Region[];
  picture?: Picture;
  /** One unit has the same length on both axes. */
  equal?: boolean;
}
