<script setup lang="ts">
import { WandSparkles, X } from '@lucide/vue';
import { computed, ref, watchEffect } from 'vue';
import { smoothingOf, type CurveName } from '../../src-shared/equalizer/curves.ts';
import { FIT_LIMITS, type EqualizerSpec } from '../../src-shared/spec/catalog/equalizer/parametric.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import ArgumentField from '../form/ArgumentField.vue';
import type { Form } from '../form/form.ts';
import RepairList from '../form/RepairList.vue';
import { formatCount, formatNumber, UiButton, UiField, UiFold, UiSection, UiSelect } from '../kit/index.ts';
import { useLayout } from '../state/layout.ts';
import { useEqualizer } from './store.ts';

const { form, spec } = defineProps<{ form: Form; spec: EqualizerSpec }>();
const design = useDesignStore();
const stage = useStageStore();
const store = useEqualizer();
const layout = useLayout();

const CURVES: Record<CurveName, string> = { measurement: 'Measurement', target: 'Target' };
const RANGE = ['minFrequency', 'maxFrequency'];
const SMOOTHINGS = [
  { value: 0, label: 'None' },
  ...[48, 24, 12, 6, 3, 2].map((parts) => ({ value: 1 / parts, label: `1/${parts} octave` })),
  { value: 1, label: '1 octave' },
];

const error = computed(() => stage.displayedError);
const errorAt = (pattern: RegExp): string | undefined =>
  pattern.test(error.value?.field ?? '') ? error.value?.message : undefined;

const curves = computed(() =>
  (Object.keys(CURVES) as CurveName[]).map((name) => {
    const values = spec[`${name}Db`] ?? spec[`${name}Frequencies`];
    return { name, label: CURVES[name], size: values && formatCount([values].flat().length, 'point') };
  }),
);
const hasCurve = computed(() => curves.value.some(({ size }) => size));

const smoothing = computed(() => smoothingOf(spec));
const smoothings = computed(() =>
  SMOOTHINGS.some(({ value }) => value === smoothing.value)
    ? SMOOTHINGS
    : [...SMOOTHINGS, { value: smoothing.value, label: `${formatNumber(Number(smoothing.value))} octave` }],
);

const limits = computed(() => [...RANGE, ...(store.isFitted ? FIT_LIMITS : []), 'targetLevelDb']);
const showsLimits = ref(false);
watchEffect(() => {
  if (limits.value.includes(error.value?.field ?? '')) showsLimits.value = true;
});
</script>

<template>
  <UiSection title="Fit to a curve">
    <template v-if="hasCurve && !store.isFitted" #actions>
      <UiButton
        look="quiet"
        class="muted"
        :icon="WandSparkles"
        title="Replace the bands by fitted ones"
        @click="store.fit"
        >Fit the bands</UiButton
      >
    </template>
    <UiField
      v-for="{ name, label, size } in curves"
      :key="name"
      :label="label"
      :error="errorAt(new RegExp(`^${name}(Frequencies|Db)`))"
    >
      <div class="curve row">
        <UiButton
          class="load"
          :aria-label="size ? `${label}: ${size}. Replace it` : `Load a ${name}`"
          :title="size && `Replace the ${name}`"
          @click="layout.curveDialog = { name }"
          >{{ size ?? 'Load…' }}</UiButton
        >
        <UiButton v-if="size" :icon="X" :label="`Remove the ${name}`" @click="store.removeCurve(name)" />
      </div>
      <template #repairs><RepairList :repairs="error?.repairs" @choose="design.edit" /></template>
    </UiField>
    <ArgumentField v-if="store.isFitted" :form="form" name="fitBands" :error="error" />
    <template v-if="hasCurve || error?.field?.match(/^(smoothing|m..Frequency|targetLevel)/)">
      <UiField label="Smoothing" :error="errorAt(/^smoothing/)">
        <UiSelect
          :model-value="smoothing"
          :choices="smoothings"
          @update:model-value="stage.change({ smoothingOctaves: $event })"
        />
      </UiField>
      <UiFold v-model="showsLimits" label="Limits" :count="limits.filter((name) => name in spec).length" />
      <template v-if="showsLimits">
        <ArgumentField v-for="name in limits" :key="name" :form="form" :name="name" :error="error" />
      </template>
    </template>
  </UiSection>
</template>

<style scoped>
.curve {
  gap: 2px;
}

.curve .load {
  flex: 1;
  min-width: 0;
  font-weight: 400;
}
</style>
