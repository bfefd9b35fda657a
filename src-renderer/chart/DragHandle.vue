<script setup lang="ts">
import { onBeforeUnmount, ref } from 'vue';
import type { PlotPoint } from './gestures.ts';

const emit = defineEmits<{ start: [at: PlotPoint]; move: [to: PlotPoint]; end: [] }>();
const active = ref(false);

function positionOf(event: PointerEvent): PlotPoint {
  const canvas = (event.currentTarget as SVGElement).ownerSVGElement?.getBoundingClientRect();
  return { x: event.clientX - (canvas?.left ?? 0), y: event.clientY - (canvas?.top ?? 0) };
}

function start(event: PointerEvent): void {
  if (event.button !== 0) return;
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  active.value = true;
  emit('start', positionOf(event));
}

function move(event: PointerEvent): void {
  if (active.value) emit('move', positionOf(event));
}

function end(): void {
  if (!active.value) return;
  active.value = false;
  emit('end');
}
onBeforeUnmount(end);
</script>

<!-- Something in a plot's overlay that can be dragged. It reports pixels. -->
<template>
  <g
    :class="{ active }"
    @pointerdown.stop="start"
    @pointermove.stop="move"
    @pointerup.stop="end"
    @lostpointercapture="end"
  >
    <slot :active="active" />
  </g>
</template>
