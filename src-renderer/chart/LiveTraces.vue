<script setup lang="ts">
import { computed } from 'vue';
import { colorOf } from './palette.ts';
import { pathOf } from './path.ts';
import type { Frame } from './scale.ts';
import type { Trace } from './types.ts';

const { traces, frame } = defineProps<{ traces: Trace[]; frame: Frame }>();
const box = computed(() => ({
  x: frame.x.pixels[0],
  y: frame.y.pixels[1],
  width: frame.x.length,
  height: frame.y.length,
}));
</script>

<!-- Lines in the plot's overlay, which clips them to the plot. They change in the same frame as their data. -->
<template>
  <svg v-bind="box" :viewBox="Object.values(box).join(' ')">
    <path
      v-for="(trace, index) in traces"
      :key="index"
      :class="trace.style"
      :data-trace="trace.name"
      :stroke="colorOf(trace.color)"
      :d="pathOf(trace, frame)"
    />
  </svg>
</template>

<style scoped>
path {
  fill: none;
  stroke-width: 1.5;
  stroke-linejoin: bevel;
  pointer-events: none;
}

.thin {
  stroke-width: 1;
}

.bold {
  stroke-width: 2.2;
}

.dashed {
  stroke-width: 1.2;
  stroke-dasharray: 5 2.5;
}
</style>
