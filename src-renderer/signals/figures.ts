import { FLOOR_DB } from '../../src-shared/numeric/decibels.ts';
import type { ChannelWaveforms, Envelope, Side, SignalView, Span } from '../../src-shared/signal/view.ts';
import type { Axis, Picture, AxisRange, Trace } from '../chart/index.ts';
import type { WaveformKind } from './stacked.ts';

type Style = Pick<Trace, 'name' | 'color'>;

const BEFORE: Style = { name: 'Before', color: 'muted' };
const AFTER: Style = { name: 'After', color: 0 };
const DIFFERENCE: Style = { name: 'Difference from float64', color: 1 };
const SPECTRUM_COLUMNS = 640;
/** Decibels below the peak that a spectrum shows at most, and that a spectrogram's colors span. */
const SPECTRUM_DEPTH = 140;
/** Noise is spread over the bins, which lie up to about this far below its RMS level. */
const NOISE_SPREAD_DB = 40;
export const COLOR_DEPTH = 100;
/** From quiet to loud. Lightness rises throughout, so the order holds for every kind of color vision. */
export const COLOR_STOPS = [
  [8, 10, 28],
  [48, 28, 110],
  [150, 44, 120],
  [236, 108, 60],
  [252, 200, 90],
  [255, 252, 214],
];

function spread([from, to]: AxisRange, count: number): Float64Array {
  return Float64Array.from(
    { length: count },
    (_, index) => from + ((to - from) * index) / Math.max(1, count - 1),
  );
}

/** The frames that a side covers, and its rate over the input's. */
function spanOf(view: SignalView, side: Side): Span & { ratio: number } {
  return side !== view.before && view.output ? view.output : { ...view, ratio: 1 };
}

function timesOf({ sampleRate }: SignalView, frames: AxisRange, ratio = 1): AxisRange {
  const rate = (sampleRate ?? 1) * ratio;
  return [frames[0] / rate, frames[1] / rate];
}

export function timeAxis(view: SignalView): Axis {
  const range = timesOf(view, [0, Math.max(1, view.frames - 1)]);
  return view.sampleRate === null
    ? { label: 'Sample', range, whole: true }
    : { label: 'Time', unit: 's', range };
}

function frequenciesOf({ sampleRate, lowestFrequency }: SignalView, ratio: number): AxisRange {
  const nyquist = ratio * (sampleRate === null ? 1 : sampleRate / 2);
  return [lowestFrequency * nyquist, nyquist];
}

export function frequencyAxis(view: SignalView): Axis {
  return {
    label: 'Frequency',
    unit: view.sampleRate === null ? '× π rad/sample' : 'Hz',
    range: frequenciesOf(view, Math.max(1, view.output?.ratio ?? 1)),
  };
}

function waveTraces(view: SignalView, side: Side, { low, high }: Envelope, style: Style): Trace[] {
  const { first, last, ratio } = spanOf(view, side);
  const x = spread(timesOf(view, [first, last], ratio), low.length);
  const isEverySample = low.length === last - first + 1;
  if (!isEverySample) return [{ ...style, x, y: high, low }];
  const dots: Trace[] = low.length <= 100 ? [{ x, y: high, color: style.color, style: 'dots' }] : [];
  return [{ ...style, x, y: high }, ...dots];
}

/** Unless the output `isAligned` with the input, their difference holds the filter's delay too. */
export function waveformTraces(
  view: SignalView,
  waveforms: ChannelWaveforms,
  kinds: WaveformKind[],
  isAligned: boolean,
): Trace[] {
  const removed = { name: isAligned ? 'Removed' : 'Removed or delayed', color: 1 };
  const styles = { before: BEFORE, after: AFTER, removed, difference: DIFFERENCE };
  return kinds.flatMap((kind) => {
    const side = kind === 'after' || kind === 'difference' ? view.after : view.before;
    return side && waveforms[kind] ? waveTraces(view, side, waveforms[kind], styles[kind]) : [];
  });
}

/** The points in `range`, and of those that share a column of the plot only the lowest and the highest. */
function decimated(
  x: Float64Array,
  y: Float32Array,
  range: AxisRange,
  isLogarithmic: boolean,
): Pick<Trace, 'x' | 'y'> {
  const warp = isLogarithmic ? Math.log : (value: number): number => value;
  const [from, to] = range.map(warp);
  const columnOf = (index: number): number =>
    Math.max(
      -1,
      Math.min(SPECTRUM_COLUMNS + 1, Math.floor((SPECTRUM_COLUMNS * (warp(x[index]) - from)) / (to - from))),
    );
  const kept: number[] = [];
  for (let first = 0, end = 1; first < x.length; first = end++) {
    const column = columnOf(first);
    let [lowest, highest] = [first, first];
    for (; end < x.length && columnOf(end) === column; end++) {
      if (y[end] < y[lowest]) lowest = end;
      if (y[end] > y[highest]) highest = end;
    }
    // Outside the plot, only the points next to it are needed.
    if (column < 0 || column > SPECTRUM_COLUMNS) kept.push(column < 0 ? end - 1 : first);
    else kept.push(...new Set([Math.min(lowest, highest), Math.max(lowest, highest)]));
  }
  return { x: kept.map((index) => x[index]), y: kept.map((index) => y[index]) };
}

export function spectrumAxis(view: SignalView, isLogarithmic: boolean): Axis {
  const axis = frequencyAxis(view);
  if (!isLogarithmic || view.lowestFrequency < 0) return axis;
  const nyquist = axis.range[1];
  return { ...axis, log: true, range: [nyquist / (view.before.spectra.levels.length - 1), nyquist] };
}

export function spectrumTraces(view: SignalView, axis: Axis, zoom: AxisRange | null): Trace[] {
  const traceOf = (side: Side, style: Style): Trace => {
    const { levels } = side.spectra;
    const x = spread(frequenciesOf(view, spanOf(view, side).ratio), levels.length);
    return { ...style, ...decimated(x, levels, zoom ?? axis.range, axis.log ?? false) };
  };
  const { before, after, difference } = view;
  return [
    traceOf(before, BEFORE),
    ...(after ? [traceOf(after, AFTER)] : []),
    ...(difference ? [traceOf(difference, { ...DIFFERENCE, name: 'Difference' })] : []),
  ];
}

/** From the lowest level to the highest of both sides, in whole tens of dB. */
export function levelRange({ before, after = before, difference }: SignalView): AxisRange {
  let [lowest, highest] = [Infinity, -Infinity];
  for (const { levels } of [before.spectra, after.spectra])
    for (let index = 0; index < levels.length; index++) {
      if (levels[index] < lowest) lowest = levels[index];
      if (levels[index] > highest && levels[index] < Infinity) highest = levels[index];
    }
  const top = 10 * Math.ceil(highest / 10 + 0.1);
  const bottom = Math.min(top - 20, Math.max(top - SPECTRUM_DEPTH, 10 * Math.floor(lowest / 10)));
  if (!difference || difference.rmsDb <= FLOOR_DB) return [bottom, top];
  return [Math.min(bottom, 10 * Math.floor((difference.rmsDb - NOISE_SPREAD_DB) / 10)), top];
}

/** 256 colors as the pixels of a canvas hold them. */
function colorTable(): Uint32Array {
  const bytes = Array.from({ length: 256 }, (_, index) => {
    const place = (index / 256) * (COLOR_STOPS.length - 1);
    const [below, above] = COLOR_STOPS.slice(Math.floor(place));
    return [...below.map((value, part) => value + (place % 1) * (above[part] - value)), 255];
  });
  return new Uint32Array(Uint8ClampedArray.from(bytes.flat()).buffer);
}

/** `maxRows` is about the plot's height. A canvas would drop thin lines in shrinking, so each row keeps its loudest. */
export function spectrogramPicture(view: SignalView, side: Side, top: number, maxRows: number): Picture {
  const { columns, levels } = side.spectra;
  const bins = levels.length / columns;
  const rows = Math.min(bins, Math.ceil(maxRows));
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  const colors = colorTable();
  for (let row = 0; row < rows; row++) {
    const [first, end] = [row, row + 1].map((edge) => Math.floor((edge * bins) / rows));
    for (let column = 0; column < columns; column++) {
      let loudest = top - COLOR_DEPTH;
      for (let at = column * bins + first; at < column * bins + end; at++)
        if (levels[at] > loudest) loudest = levels[at];
      const shade = Math.min(255, Math.floor(255 * (1 + (loudest - top) / COLOR_DEPTH)));
      pixels[(rows - 1 - row) * columns + column] = colors[shade];
    }
  }
  const source = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  source.getContext('2d')?.putImageData(image, 0, 0);
  const { first, last, centers, ratio } = spanOf(view, side);
  const [from, to] = centers;
  const half = columns > 1 ? (to - from) / (columns - 1) / 2 : (last - first + 1) / 2;
  return { source, x: timesOf(view, [from - half, to + half], ratio), y: frequenciesOf(view, ratio) };
}
