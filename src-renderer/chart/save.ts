import { GraphicComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { saveFile } from '../kit/notices.ts';
import { FONT, optionOf } from './option.ts';
import { colourOf, palette } from './palette.ts';
import { Scale, type Frame } from './scale.ts';
import type { Figure } from './types.ts';

use([GraphicComponent, SVGRenderer]);

const HEADER = 28;

/** The title and legend, which on screen are part of the page. */
function caption({ title, traces }: Figure, left: number): object[] {
  const measurer = new OffscreenCanvas(1, 1).getContext('2d');
  const font = `600 12px ${FONT}`;
  if (measurer) measurer.font = font;
  const entries = traces.flatMap(({ name, colour }) =>
    name ? [{ text: `— ${name}`, fill: colourOf(colour) }] : [],
  );
  let x = left;
  return [{ text: title, fill: palette.value.text }, ...entries].map((style) => {
    const element = { type: 'text', x, y: 12, style: { ...style, font } };
    x += (measurer?.measureText(style.text).width ?? 0) + 18;
    return element;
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
    const extras = { backgroundColor: palette.value.surface, graphic: caption(figure, frame.x.pixels[0]) };
    chart.setOption({ ...optionOf(figure, frame), ...extras });
    const content =
      format === 'svg'
        ? chart.renderToSVGString()
        : Uint8Array.from(atob(canvas.toDataURL().split(',')[1]), (letter) => letter.charCodeAt(0));
    await saveFile(`${figure.title}.${format}`, content);
  } finally {
    chart.dispose();
  }
}
