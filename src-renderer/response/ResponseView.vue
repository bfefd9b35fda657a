<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed, defineAsyncComponent, ref, useTemplateRef } from 'vue';
import { useDesignStore } from '../design/store.ts';
import { UiButton, UiSegmented, UiSelect, type Choice } from '../kit/index.ts';
import EqualizeButton from '../targets/EqualizeButton.vue';
import SolverStrip from '../lp/SolverStrip.vue';
import BandTable from '../plots/BandTable.vue';
import { followsCurve, hasLinearPhase } from '../plots/framing.ts';
import FrequencyPlot from '../plots/FrequencyPlot.vue';
import { quantitiesFor, type QuantityName } from '../plots/quantities.ts';
import { usePlotSettings, type SecondPlot } from '../plots/settings.ts';
import UnitSwitch from '../plots/UnitSwitch.vue';
import NoisePlot from './NoisePlot.vue';

const ConversionView = defineAsyncComponent(() => import('./ConversionView.vue'));

const design = useDesignStore();
const settings = usePlotSettings();
const cursor = ref<number | null>(null);

const plot = useTemplateRef('plot');
/** The table changes together with the curve, so that an edit does not cost a frame for each. */
const tabulated = computed(() => plot.value?.drawnResult ?? design.result);

const isRounded = computed(() => Boolean(design.result?.exact));
const symmetric = computed(() => design.result !== null && hasLinearPhase(design.result));
const upper = computed({
  get: () => (settings.upper === 'zeroPhase' && !symmetric.value ? 'linear' : settings.upper),
  set: (name) => (settings.upper = name),
});
const scales = computed((): Choice<QuantityName>[] => [
  { value: 'decibels', label: 'dB' },
  { value: 'linear', label: 'Linear' },
  { value: 'zeroPhase', label: 'Zero-phase', disabled: !symmetric.value },
]);
const spacings = computed(() => [
  { value: 'linear', label: 'Lin' },
  { value: 'log', label: 'Log', disabled: settings.twoSided },
]);
const detail = computed(() => (design.result && followsCurve(design.result) ? 'error' : 'passband'));
const lowerPlots = computed((): Choice<SecondPlot>[] => [
  ...([detail.value, 'phase', 'groupDelay', 'phaseDelay'] as const).map((value) => ({
    value,
    label: quantitiesFor(null)[value].title,
  })),
  ...(isRounded.value ? [{ value: 'noise' as const, label: 'Round-off noise' }] : []),
  { value: 'none', label: 'No second plot' },
]);
</script>

<template>
  <ConversionView v-if="design.result?.outputSampleRate !== undefined" :result="design.result" />
  <div v-else class="view">
    <div class="toolbar">
      <UiSegmented v-model="upper" label="Magnitude scale" :choices="scales" />
      <UiSelect v-model="settings.lower" label="Second plot" :choices="lowerPlots" />
      <span class="grow" />
      <UiSegmented
        label="Frequency scale"
        :choices="spacings"
        :model-value="settings.log ? 'log' : 'linear'"
        @update:model-value="settings.log = $event === 'log'"
      />
      <UnitSwitch physical="Hz" normalized="Normalized" />
    </div>
    <FrequencyPlot
      ref="plot"
      v-model:cursor="cursor"
      class="upper"
      grips
      :name="upper"
      :filters="settings.shown"
      ><template #tools
        ><UiButton
          v-if="design.overlays.length > 0"
          look="quiet"
          class="muted"
          :icon="X"
          title="Remove the overlays"
          @click="design.overlays = []"
          >Clear overlays</UiButton
        ></template
      ></FrequencyPlot
    >
    <NoisePlot
      v-if="settings.lower === 'noise' && design.result"
      v-model:zoom="settings.axisZoom"
      v-model:cursor="cursor"
      :result="design.result"
      :axis="settings.frequencyAxis"
    />
    <FrequencyPlot
      v-else-if="settings.lower !== 'none' && settings.lower !== 'noise'"
      v-model:cursor="cursor"
      compact
      :name="settings.lower"
      :filters="settings.shown"
      ><template #tools><EqualizeButton v-if="settings.lower === 'groupDelay'" /></template
    ></FrequencyPlot>
    <SolverStrip />
    <BandTable v-if="tabulated" :result="tabulated" />
  </div>
</template>

<style scoped>
.view > .upper {
  flex-grow: 1.6;
}
</style>
