import { GridComponent, type GridComponentOption } from 'echarts/components';
import { use, type ComposeOption } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { palette } from './palette.ts';
import type { Frame, Scale } from './scale.ts';
import { ticksOf } from './ticks.ts';
import type { Axis, Figure } from './types.ts';

use([GridComponent, CanvasRenderer]);

export type ChartOption = ComposeOption<GridComponentOption>;

export const FONT = "'Inter Variable', system-ui, sans-serif";

// ECharts sees both axes run from 0 to 1. The scales do the rest, so deep and logarithmic zooms stay exact.
function axisOf(axis: Axis, scale: Scale, spacing: number, nameGap: number, maxLetters?: number): object {
  const { marks, title } = ticksOf(axis, scale, spacing, maxLetters);
  const labels = new Map(
    marks.map(({ value, label }) => [Math.max(0, Math.min(1, scale.fraction(value))), label]),
  );
  const customValues = [...labels.keys()];
  const { text, grid } = palette.value;
  return {
    type: 'value',
    min: 0,
    max: 1,
    name: title,
    nameLocation: 'middle',
    nameGap,
    nameMoveOverlap: false,
    nameTextStyle: { color: text, fontSize: 11 },
    axisLine: { show: false },
    axisTick: { show: false, customValues },
    axisLabel: {
      customValues,
      color: text,
      fontSize: 11,
      margin: 6,
      formatter: (at: number) => labels.get(at) ?? '',
    },
    splitLine: { lineStyle: { color: grid } },
  };
}

/** The grid and the axes. */
export function optionOf(figure: Pick<Figure, 'x' | 'y' | 'equal'>, frame: Frame): ChartOption {
  const { x, y } = frame;
  const box = { left: x.pixels[0], top: y.pixels[1], width: x.length, height: y.length };
  return {
    animation: false,
    textStyle: { fontFamily: FONT },
    grid: { ...box, show: true, borderColor: palette.value.frame, outerBoundsMode: 'none' },
    xAxis: axisOf(figure.x, x, figure.equal ? 50 : 70, 22),
    yAxis: axisOf(figure.y, y, figure.equal ? 50 : Math.min(30, y.length / 5), x.pixels[0] - 16, 7),
  };
}
