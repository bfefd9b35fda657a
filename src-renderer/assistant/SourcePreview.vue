<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { toErrorInfo } from '../../src-shared/errors.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { toDecibels } from '../../src-shared/numeric/decibels.ts';
import { useAnalysis } from '../analysis/client.ts';
import { filterRefOf } from '../analysis/filter-ref.ts';
import type { Source } from '../analysis/source.ts';
import { request } from '../bridge.ts';
import { XyPlot, type Axis, type AxisRange } from '../chart/index.ts';
import { sizeWarningFor } from '../design/size-warning.ts';

const { source } = defineProps<{ source: Source | null }>();

/** Seconds for an optimizer. */
const TIME_LIMIT = 3;
const SPAN_DB = 100;
const EQUALIZER_SPAN_DB = 30;

const result = shallowRef<DesignResult | null>(null);
const note = ref('');
const zoom = shallowRef<AxisRange | null>(null);
watch(
  () => source,
  async (shown, _before, onCleanup) => {
    const controller = new AbortController();
    onCleanup(() => controller.abort());
    zoom.value = null;
    result.value = shown && 'result' in shown ? shown.result : null;
    note.value = 'The magnitude response will show here.';
    if (!shown || shown.error || 'result' in shown) return;
    note.value = sizeWarningFor(shown.spec)?.message ?? '';
    if (note.value) return;
    try {
      const { signal } = controller;
      const made = await request('design/run', { spec: shown.spec, timeLimit: TIME_LIMIT }, { signal });
      if (!signal.aborted) result.value = made;
    } catch (error) {
      if (!controller.signal.aborted) note.value = toErrorInfo(error).message;
    }
  },
  { immediate: true },
);

const nyquist = computed(() => (result.value?.sampleRate ?? 2) / 2);
const log = computed(() => Boolean(result.value?.equalizer));
const frequency = computed((): Axis => ({
  label: 'Frequency',
  unit: result.value?.sampleRate ? 'Hz' : '× π rad/sample',
  range: [log.value ? nyquist.value / 1200 : result.value?.bImag ? -nyquist.value : 0, nyquist.value],
  log: log.value,
}));
const analysis = useAnalysis('frequencyPlot', () => {
  const [low, high] = (zoom.value ?? frequency.value.range).map((edge) => edge / nyquist.value);
  const range: AxisRange = [low, high];
  return (
    result.value && {
      filterRefs: [filterRefOf(result.value)],
      curve: 'magnitude',
      range,
      log: log.value,
      columns: 400,
    }
  );
});
const traces = computed(() =>
  (analysis.output?.curves ?? []).map(({ x, y }) => ({
    x: x.map((value) => value * nyquist.value),
    y: y.map((gain) => toDecibels(gain)),
  })),
);
const magnitude = computed((): Axis => {
  const peak =
    traces.value[0]?.y.reduce(
      (most, level) => (Number.isFinite(level) ? Math.max(most, level) : most),
      -SPAN_DB,
    ) ?? 0;
  const span = log.value ? EQUALIZER_SPAN_DB : SPAN_DB;
  return { label: 'Magnitude', unit: 'dB', range: [peak - span, peak + span / 10] };
});
</script>

<template>
  <div class="preview">
    <XyPlot
      v-if="result"
      v-model:x-zoom="zoom"
      title="Preview"
      :x="frequency"
      :y="magnitude"
      :traces="traces"
      :busy="analysis.busy"
    />
    <p v-else class="muted small" :aria-busy="!note">{{ note || 'Designing…' }}</p>
  </div>
</template>

<style scoped>
.preview {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  min-height: 170px;
}

.preview > p {
  place-self: center;
  padding: var(--pad);
  text-align: center;
}
</style>
