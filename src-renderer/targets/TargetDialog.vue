<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { VALUE_UNITS, type TableOptions, type ValueUnit } from '../../src-shared/target/read-target.ts';
import { targetEntryOf } from '../../src-shared/target/with-target.ts';
import { useAnalysis } from '../analysis/client.ts';
import { formOf } from '../form/form.ts';
import { request } from '../bridge.ts';
import { hertzRateOf, withSampleRate } from '../design/sample-rate.ts';
import { useStageStore } from '../design/stage-store.ts';
import {
  UiButton,
  UiCheck,
  UiDialog,
  UiField,
  UiNumber,
  UiSelect,
  UiText,
  useLongText,
} from '../kit/index.ts';
import { usePlotSettings } from '../plots/settings.ts';
import { onFiles } from '../state/files.ts';
import { parseColumns, previewOf } from './preview.ts';
import TablePreview from './TablePreview.vue';

const { spec, band = undefined } = defineProps<{ spec: Spec; band?: number }>();
const emit = defineEmits<{ close: [] }>();

const HINTS = {
  gain: {
    holds: 'A frequency and a gain',
    example: 'Frequency (Hz)  Gain (dB)\n20     -6\n1000   0\n16000  -3',
  },
  response: {
    holds: 'A frequency, a gain and a phase',
    example: 'Frequency (Hz)  Gain (dB)  Phase (deg)\n20     -6  40\n1000   0   0\n16000  -3  -90',
  },
  delay: {
    holds: 'A frequency and a group delay',
    example: 'Frequency (Hz)  Delay (ms)\n100   0.8\n1000  0.3\n4000  0.1',
  },
};
const PHASE_UNITS = ['degrees', 'radians'].map((value) => ({ value, label: value }));

const stage = useStageStore();
const { kind } = targetEntryOf(spec.response);
const units = VALUE_UNITS[kind].map((value) => ({ value, label: value === 'us' ? 'µs' : value }));
const { text, content, placeholder, fill } = useLongText(() => HINTS[kind].example);
const columns = ref('');
const unit = ref<ValueUnit>();
const phaseUnit = ref<TableOptions['phaseUnit']>();
const delay = ref<number>();
const invert = ref(false);
const normalize = ref(false);
const sampleRate = ref(typeof spec.sampleRate === 'number' ? spec.sampleRate : undefined);

const reading = useAnalysis('applyTarget', () => {
  const table = content.value;
  if (!table || !formOf(spec)) return null;
  const options = {
    invert: invert.value,
    normalize: normalize.value,
    band,
    columns: parseColumns(columns.value),
    unit: unit.value,
    phaseUnit: phaseUnit.value,
    delay: delay.value,
  };
  return { spec: withSampleRate(spec, sampleRate.value), text: table, options };
});
const table = computed(() => reading.output?.table);
const needsRate = computed(() => reading.error?.field === 'sampleRate');
const preview = computed(
  () => table.value && previewOf(table.value.points, kind, (sampleRate.value ?? 2) !== 2),
);

async function load([file]: FileHandle[]): Promise<void> {
  if (!file) return;
  fill(await request('files/readText', { file: file.id }));
  [columns.value, unit.value, phaseUnit.value] = ['', undefined, undefined];
}
onFiles('any', load);

async function chooseFile(): Promise<void> {
  await load(await request('files/choose', { kind: 'table' }));
}

function use(): void {
  if (!reading.output || reading.busy) return;
  const settings = usePlotSettings();
  settings.log = preview.value?.x.log ?? false;
  if (kind !== 'gain') settings.lower = kind === 'delay' ? 'groupDelay' : 'phase';
  stage.edit(reading.output.spec);
  emit('close');
}
</script>

<template>
  <UiDialog
    open
    :title="band ? `Band ${band} from a table` : 'Target from a table'"
    :description="`${HINTS[kind].holds} on each line. Paste it, or drop a measurement file here.`"
    :width="780"
    @update:open="emit('close')"
  >
    <div class="sides" :aria-busy="reading.busy">
      <UiField label="Table" layout="stacked">
        <UiText
          v-model="text"
          class="source"
          wrap="off"
          :rows="9"
          :placeholder="placeholder"
          @keydown.ctrl.enter="use"
          @keydown.meta.enter="use"
        />
      </UiField>
      <div class="options stack">
        <UiField
          label="Sample rate"
          help="Of the signal that the filter is for."
          :error="needsRate ? 'Needed for a table in hertz.' : undefined"
        >
          <UiNumber
            v-model="sampleRate"
            :disabled="stage.inCascade && hertzRateOf(spec) !== undefined"
            unit="Hz"
            placeholder="normalized"
          />
        </UiField>
        <UiField label="Columns" help="Of the frequency, the value and the phase, counted from 1.">
          <UiText v-model="columns" :placeholder="table?.columns.join(', ') ?? 'automatic'" />
        </UiField>
        <UiField :label="kind === 'delay' ? 'Delay unit' : 'Gain unit'">
          <UiSelect
            :model-value="unit ?? table?.unit ?? units[0].value"
            :choices="units"
            @update:model-value="unit = $event"
          />
        </UiField>
        <template v-if="kind === 'response'">
          <UiField label="Phase unit">
            <UiSelect
              :model-value="phaseUnit ?? table?.phaseUnit ?? 'degrees'"
              :choices="PHASE_UNITS"
              @update:model-value="phaseUnit = $event as typeof phaseUnit"
            />
          </UiField>
          <UiField
            label="Added delay"
            help="A causal filter needs some delay. Try half the order of an FIR filter."
          >
            <UiNumber v-model="delay" unit="samples" placeholder="0" :step="1" />
          </UiField>
        </template>
        <UiCheck v-model="invert" label="Invert, to undo what was measured" />
        <UiCheck v-if="kind !== 'delay'" v-model="normalize" label="Move the median gain to 0 dB" />
      </div>
    </div>
    <TablePreview
      :table="table"
      :preview="preview"
      :error="needsRate ? null : reading.error"
      @columns="columns = $event"
    />
    <template #actions>
      <UiButton look="quiet" :icon="FolderOpen" @click="chooseFile">From a file…</UiButton>
      <span class="grow" />
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton look="primary" :disabled="!table || reading.busy" @click="use">Use as the target</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 270px;
  gap: calc(2 * var(--pad));
  align-items: start;
}

.source {
  white-space: pre;
}

.options {
  padding-top: 20px;
  --field-width: 55%;
}
</style>
