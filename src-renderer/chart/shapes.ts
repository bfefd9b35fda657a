/**
 * A figure's traces, regions and picture as ECharts' graphic elements. As series they would go through its data
 * model and layout at each drawing, which costs several times as much as painting them.
 */
import { graphic } from 'echarts/core';
import { FONT } from './option.ts';
import { colorOf } from './palette.ts';
import type { Frame, Scale } from './scale.ts';
import { isMarker, type Figure, type Marker, type Picture, type Region, type Trace } from './types.ts';

type Pen = Pick<CanvasPath, 'moveTo' | 'lineTo' | 'arc' | 'rect'>;
type Shape = Parameters<graphic.Group['add']>[0];

/** Pixels over which an open region fades. */
const FADE_LENGTH = 56;
/** From back to front. The grid lies at 0. */
const Z = { region: 2, line: 3, topLine: 4, marker: 5 };
const MARKER_RADII: Record<Marker, number> = { dots: 3, pixels: 1.5, circles: 4.5, crosses: 4.5 };

const Path = graphic.extendShape({
  shape: {},
  buildPath: (pen, { draw }) => (draw as (pen: Pen) => void)(pen),
});

function path(draw: (pen: Pen) => void, style: object, z: number): Shape {
  return new Path({ shape: { draw }, style: { fill: 'none', ...style }, z, silent: true });
}

function polygon(points: Region['points'], { x, y }: Frame, style: object, z: number): Shape {
  const corners = points.map(([across, up]) => [x.drawablePixel(across), y.drawablePixel(up)]);
  return new graphic.Polygon({ shape: { points: corners }, style, z, silent: true });
}

/** A region that runs to the top or bottom fades on its way there, so that the plot stays light. */
function shading({ points, color = 'mask' }: Region, frame: Frame): Shape {
  const open = points.find(([, up]) => !Number.isFinite(up))?.[1];
  if (open === undefined) return polygon(points, frame, { fill: `${colorOf(color)}20` }, Z.region);
  const levels = points.filter(([, up]) => Number.isFinite(up)).map(([, up]) => frame.y.drawablePixel(up));
  const y = open > 0 ? Math.min(...levels) : Math.max(...levels);
  const y2 = y - Math.sign(open) * FADE_LENGTH;
  const colorStops = ['30', '09'].map((alpha, offset) => ({ offset, color: colorOf(color) + alpha }));
  const fill = { type: 'linear', global: true, x: 0, x2: 0, y, y2, colorStops };
  return polygon(points, frame, { fill }, Z.region);
}

function bitmap(picture: Picture, { x, y }: Frame): Shape {
  const [left, right] = picture.x.map((value) => x.drawablePixel(value));
  const [bottom, top] = picture.y.map((value) => y.drawablePixel(value));
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  return new graphic.Image({ style: { image: picture.source, ...box }, z: Z.region, silent: true });
}

function envelope({ x, y, color }: Trace, low: ArrayLike<number>, frame: Frame): Shape {
  const edge = (values: ArrayLike<number>): Region['points'] =>
    Array.from(x, (position, index) => [position, values[index]]);
  const outline = [...edge(y), ...edge(low).reverse()].filter(([, value]) => !Number.isNaN(value));
  const style = { fill: colorOf(color), stroke: colorOf(color), lineWidth: 1, opacity: 0.85 };
  return polygon(outline, frame, style, Z.line);
}

function lineWidthOf({ style, name }: Trace): number {
  if (style === 'rug') return 4;
  if (style === 'bold') return 2.2;
  if (style === 'dashed') return 1.2;
  return name && style !== 'thin' && style !== 'stem' ? 1.5 : 1;
}

function line(trace: Trace, frame: Frame): Shape {
  const { x, y, style } = trace;
  const draw = (pen: Pen): void => {
    let isConnected = false;
    for (let index = 0; index < x.length; index++) {
      const across = frame.x.drawablePixel(x[index]);
      const up = style === 'rug' ? frame.y.pixels[0] - 2 : frame.y.drawablePixel(y[index]);
      const isGap = Number.isNaN(across + up);
      if (!isGap) {
        if (style === 'stem') pen.moveTo(across, frame.y.drawablePixel(0));
        if (style === 'stem' || isConnected) pen.lineTo(across, up);
        else pen.moveTo(across, up);
      }
      isConnected = !isGap;
    }
  };
  const stroke = {
    stroke: colorOf(trace.color),
    lineWidth: lineWidthOf(trace),
    lineJoin: 'bevel',
    lineDash: style === 'dashed' && 'dashed',
  };
  return path(draw, stroke, trace.onTop ? Z.topLine : Z.line);
}

function drawMarker(pen: Pen, marker: Marker, x: number, y: number, radius: number): void {
  if (marker === 'pixels') return pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  if (marker === 'crosses') {
    for (const rise of [radius, -radius]) {
      pen.moveTo(x - radius, y - rise);
      pen.lineTo(x + radius, y + rise);
    }
    return;
  }
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

export function text(content: string, x: number, y: number, fill: string, font: string): Shape {
  return new graphic.Text({ style: { text: content, x, y, fill, font }, z: Z.marker, silent: true });
}

/** A marker is drawn whole if its center is in the plot. */
function markers(trace: Trace, marker: Marker, frame: Frame, radius = MARKER_RADII[marker]): Shape[] {
  const color = colorOf(trace.color);
  const isInside = (scale: Scale, value: number): boolean =>
    Math.abs(scale.fraction(value) - 0.5) <= 0.5 + 1e-6;
  const points = Array.from(trace.x, (_, index) => index)
    .filter((index) => isInside(frame.x, trace.x[index]) && isInside(frame.y, trace.y[index]))
    .map((index) => ({
      x: frame.x.pixel(trace.x[index]),
      y: frame.y.pixel(trace.y[index]),
      label: trace.labels?.[index],
    }));
  const isFilled = marker === 'dots' || marker === 'pixels';
  return [
    path(
      (pen) => points.forEach(({ x, y }) => drawMarker(pen, marker, x, y, radius)),
      isFilled ? { fill: color } : { stroke: color, lineWidth: 1.5 },
      Z.marker,
    ),
    ...points.flatMap(({ x, y, label }) =>
      label ? text(label, x + radius + 2, y - radius - 8, color, `11px ${FONT}`) : [],
    ),
  ];
}

function groupOf(shapes: Shape[]): graphic.Group {
  const group = new graphic.Group({ silent: true });
  for (const shape of shapes) group.add(shape);
  return group;
}

function clipped(shapes: Shape[], { x, y }: Frame, margin: number): Shape {
  const shape = {
    x: x.pixels[0] - margin,
    y: y.pixels[1] - margin,
    width: x.length + 2 * margin,
    height: y.length + 2 * margin,
  };
  const group = groupOf(shapes);
  group.setClipPath(new graphic.Rect({ shape }));
  return group;
}

export function shapesOf({ picture, regions = [], traces }: Figure, frame: Frame): graphic.Group {
  const areas = [
    ...(picture ? [bitmap(picture, frame)] : []),
    ...regions.map((area) => shading(area, frame)),
  ];
  const lines = traces
    .filter(({ style }) => !isMarker(style))
    .map((trace) => (trace.low ? envelope(trace, trace.low, frame) : line(trace, frame)));
  const points = traces.flatMap((trace) => {
    if (trace.style === 'stem') return markers(trace, 'dots', frame, trace.x.length > 100 ? 1.75 : 2.75);
    return isMarker(trace.style) ? markers(trace, trace.style, frame) : [];
  });
  // A line along the plot's border keeps its width.
  return groupOf([clipped(areas, frame, 0), clipped(lines, frame, 0.75), ...points]);
}
