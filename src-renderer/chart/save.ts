import { init, use, type graphic } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { saveFile } from '../kit/output.ts';
import { FONT, optionOf } from './option.ts';
import { colorOf, palette } from './palette.ts';
import { Scale, type Frame } from './scale.ts';
import { shapesOf, text } from './shapes.ts';
import type { Figure } from './types.ts';

use([SVGRenderer]);

const HEADER = 28;

/** The title and legend, which on screen are part of the page. */
function addCaption(shapes: graphic.Group, { title, traces }: Figure, left: number): void {
  const measurer = new OffscreenCanvas(1, 1).getContext('2d');
  const font = `600 12px ${FONT}`;
  if (measurer) measurer.font = font;
  const entries = traces.flatMap(({ name, color }) =>
    name ? [{ label: `— ${name}`, fill: colorOf(color) }] : [],
  );
  let x = left;
  for (const { label, fill } of [{ label: title, fill: palette.value.text }, ...entries]) {
    shapes.add(text(label, x, 12, fill, font));
    x += (measurer?.measureText(label).width ?? 0) + 18;
  }
}

/** Drawing programs do not all read colors with an alpha part. */
function portable(svg: string): string {
  return svg.replace(/stop-color="(#\w{6})(\w\w)"/g, (_, color: string, alpha: string) => {
    return `stop-color="${color}" stop-opacity="${(parseInt(alpha, 16) / 255).toFixed(3)}"`;
  });
}

/** Saves a plot as it is shown, zoom included. */
export async function savePlot(figure: Figure, shown: Frame, format: 'png' | 'svg'): Promise<void> {
  const [bottom, top] = shown.y.pixels;
  const frame = { x: shown.x, y: new Scale(shown.y.range, [bottom + HEADER, top + HEADER], shown.y.log) };
  const size = { width: shown.x.pixels[1] + 20, height: bottom + HEADER + 44 };
  const canvas = document.createElement('canvas');
  const chart =
    format === 'svg'
      ? init(null, null, { ...size, renderer: 'svg', ssr: true })
      : init(canvas, null, { ...size, devicePixelRatio: 2 });
  try {
    const shapes = shapesOf(figure, frame);
    addCaption(shapes, figure, frame.x.pixels[0]);
    chart.getZr().add(shapes);
    chart.setOption({ ...optionOf(figure, frame), backgroundColor: palette.value.surface });
    const content =
      format === 'svg'
        ? portable(chart.renderToSVGString())
        : Uint8Array.from(atob(canvas.toDataURL().split(',')[1]), (letter) => letter.charCodeAt(0));
    await saveFile(`${figure.title}.${format}`, content);
  } finally {
    chart.dispose();
  }
}
