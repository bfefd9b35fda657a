<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';
import { displayName } from '../../src-shared/specification.ts';
import type { Edge, PlotLimits } from '../analysis/frequency-plot.ts';
import { limitAt, type LimitHandle } from '../analysis/mask.ts';
import { DragCaption, DragHandle, type Frame, type PlotPoint } from '../chart/index.ts';
import { useDesignStore } from '../design/store.ts';
import { formatQuantity, roundTo } from '../kit/index.ts';
import { boundsToDraw } from './mask-drawing.ts';
import type { Quantity } from './quantities.ts';
import { usePlotSettings } from './settings.ts';

const { plot, basis, frame, quantity } = defineProps<{
  plot: PlotLimits;
  /** The specification that the limits come from. */
  basis: ResolvedSpec;
  frame: Frame;
  quantity: Quantity;
  grips: boolean;
}>();
const emit = defineEmits<{ change: [field: string, value: number] }>();
const design = useDesignStore();
const settings = usePlotSettings();

/** The handle under the pointer follows it, ahead of the design. */
const held = shallowRef<{ key: string; pixel: number; text: string; at: PlotPoint } | null>(null);

const edges = computed(() =>
  plot.edges
    .filter(
      ({ frequency, field }) => frame.x.shows(frequency * settings.nyquist) || held.value?.key === field,
    )
    .map((edge) => ({ edge, x: placeOf(edge.field, pixelOf(edge.frequency)) })),
);

const limits = computed(() =>
  plot.mask.flatMap((band) => {
    const { handle, x, discrete } = band;
    if (!handle || discrete) return [];
    const [left, right] = [x[0], x[x.length - 1]].map(pixelOf);
    return boundsToDraw(band, quantity).flatMap(({ values, side }) => {
      const key = `${band.name} ${side}`;
      const level = quantity.show(values[x.length >> 1]);
      const fixed = handle.figure === 'droop' && side > 0;
      if (fixed || (!frame.y.shows(level) && held.value?.key !== key)) return [];
      // Only a level bound can be taken anywhere along it.
      const middle = pixelOf(x[x.length >> 1]);
      const span = values.every((value) => value === values[0]) ? [left, right] : [middle - 12, middle + 12];
      return [{ key, handle, middle, span, y: placeOf(key, frame.y.pixel(level)) }];
    });
  }),
);

/** The mask lags a moment behind a zoom, so it may extend past the axis. */
function pixelOf(frequency: number): number {
  return frame.x.pixel(frame.x.clamp(frequency * settings.nyquist));
}

function placeOf(key: string, pixel: number): number {
  return held.value?.key === key ? held.value.pixel : pixel;
}

function labelOf(field: string): string {
  return (
    basis.response.arguments[field]?.label ?? displayName(field.replace(/\[\d+\]/g, '').replace(/^.*\./, ''))
  );
}

function moveEdge({ field, frequency }: Edge, at: PlotPoint): void {
  const shown = frame.x.roundValue(at.x);
  const fraction = shown / settings.nyquist;
  // An edge stops short of its neighbors and of the ends, where the specification would be invalid.
  const barriers = [
    0,
    1,
    ...plot.edges.filter((other) => other.field !== field).map((other) => other.frequency),
  ];
  const crosses = (barrier: number): boolean =>
    barrier !== frequency && (barrier - frequency) * (barrier - fraction) <= 0;
  if (!frame.x.shows(shown) || barriers.some(crosses)) return;
  const text = `${labelOf(field)} ${formatQuantity(shown, settings.shownRate ? 'Hz' : '', 10)}`;
  held.value = { key: field, pixel: frame.x.pixel(shown), text, at };
  emit('change', field, roundTo(fraction * basis.nyquist, 12));
}

function moveLimit(key: string, handle: LimitHandle, at: PlotPoint): void {
  const shown = frame.y.clamp(frame.y.value(at.y));
  const limit = roundTo(limitAt(handle, quantity.read(shown)), 3);
  if (!(limit > 0)) return;
  const unit = handle.figure === 'deviation' || handle.figure === 'weighted' ? '' : 'dB';
  held.value = {
    key,
    pixel: frame.y.pixel(shown),
    text: `${labelOf(handle.field)} ${formatQuantity(limit, unit)}`,
    at,
  };
  emit('change', handle.field, limit);
}

function release(): void {
  held.value = null;
  design.drag(false);
}
</script>

<template>
  <DragHandle
    v-for="{ key, handle, middle, span, y } in limits"
    :key="key"
    class="handle limit"
    :data-handle="handle.field"
    @start="design.drag(true)"
    @move="moveLimit(key, handle, $event)"
    @end="release"
  >
    <title>Drag to change: {{ labelOf(handle.field) }}</title>
    <rect class="hit-area" :x="span[0]" :y="y - 5" :width="span[1] - span[0]" height="10" />
    <path class="line" :d="`M${span[0]} ${y}H${span[1]}`" />
    <rect
      v-if="span[1] - span[0] > 22"
      class="grip"
      :x="middle - 8"
      :y="y - 2.5"
      width="16"
      height="5"
      rx="2.5"
    />
  </DragHandle>
  <DragHandle
    v-for="{ edge, x } in edges"
    :key="edge.field"
    class="handle edge"
    :data-handle="edge.field"
    @start="design.drag(true)"
    @move="moveEdge(edge, $event)"
    @end="release"
  >
    <title>Drag to change: {{ labelOf(edge.field) }}</title>
    <rect class="hit-area" :x="x - 4" :y="frame.y.pixels[1]" width="8" :height="frame.y.length" />
    <path class="line" :d="`M${x} ${frame.y.pixels[0]}V${frame.y.pixels[1]}`" />
    <rect v-if="grips" class="grip" :x="x - 2.5" :y="frame.y.pixels[0] - 22" width="5" height="16" rx="2.5" />
  </DragHandle>
  <DragCaption v-if="held" :at="held.at" :frame="frame">{{ held.text }}</DragCaption>
</template>

<style scoped>
.edge {
  cursor: ew-resize;
}

.limit {
  cursor: ns-resize;
}

.hit-area {
  fill: transparent;
}

.edge .line {
  stroke: var(--line-strong);
  stroke-dasharray: 3 3;
}

.grip {
  fill: var(--surface);
  stroke: var(--muted);
}

.handle:is(:hover, .active) :is(.line, .grip) {
  stroke: var(--accent);
  stroke-width: 1.5;
  stroke-dasharray: none;
}
</style>
