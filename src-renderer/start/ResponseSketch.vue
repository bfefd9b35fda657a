<script lang="ts">
const sketches = new WeakMap<Spec, Promise<string>>();
</script>

<script setup lang="ts">
import { computedAsync } from '@vueuse/core';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import type { Spec } from '../../src-shared/spec/spec.ts';
import { analyse } from '../analysis/client.ts';
import { request } from '../bridge.ts';
import { subjectOf } from '../plots/settings.ts';

const { spec } = defineProps<{ spec: Spec }>();

async function sketch(): Promise<string> {
  const result = await request('design/run', { spec, timeLimit: 0.5 });
  const subjects = [subjectOf(result, true)];
  const { curves } = await analyse('frequencyPlot', {
    subjects,
    curve: 'magnitude',
    range: [0, 1],
    log: false,
    columns: 240,
  });
  return Array.from(
    curves[0].x,
    (x, index) => `${240 * x},${Math.min(120, 14 - toDecibels(curves[0].y[index]))}`,
  ).join(' ');
}

const points = computedAsync(() => {
  if (!sketches.has(spec)) sketches.set(spec, sketch());
  return sketches.get(spec);
});
</script>

<template>
  <svg viewBox="0 0 240 110" preserveAspectRatio="none" aria-hidden="true" :aria-busy="!points">
    <polygon v-if="points" :points="`-200,120 ${points} 440,120`" />
  </svg>
</template>

<style scoped>
polygon {
  fill: var(--accent-soft);
  stroke: var(--accent);
  stroke-width: 1.3;
  stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}
</style>
