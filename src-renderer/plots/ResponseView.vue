<script setup lang="ts">
import { computed } from 'vue';
import { rangeOf, XyPlot } from '../chart/index.ts';
import { useDesignStore } from '../design/store.ts';

const design = useDesignStore();
const taps = computed(() => design.result?.b ?? design.result?.sos?.flat() ?? []);
</script>

<template>
  <div class="view">
    <XyPlot
      title="Coefficients"
      :x="{ label: 'Index', range: [-1, taps.length], whole: true }"
      :y="{ label: 'Value', range: rangeOf([taps]) }"
      :traces="[{ name: 'Filter', x: [...taps.keys()], y: taps, style: 'stem' }]"
    />
  </div>
</template>
