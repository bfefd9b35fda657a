export { rangeOf, scaledRange, type Frame } from './scale.ts';
export { pathOf } from './path.ts';
export type { Axis, Color, Picture, AxisRange, Region, Trace } from './types.ts';
export { default as XyPlot } from './XyPlot.vue';
export { default as DragHandle } from './DragHandle.vue';
export { default as DragCaption } from './DragCaption.vue';
export type { PlotPoint } from './gestures.ts';
