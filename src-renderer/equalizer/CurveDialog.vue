<script setup lang="ts">
import { AudioWaveform, FolderOpen } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { isEqualizerText } from '../../src-shared/coefficients/formats/equalizer-signature.ts';
import type { CurveName } from '../../src-shared/equalizer/curves.ts';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import { PARAMETRIC_EQUALIZER } from '../../src-shared/spec/catalog/equalizer/parametric.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { VALUE_UNITS, type ValueUnit } from '../../src-shared/target/read-target.ts';
import { useAnalysis } from '../analysis/client.ts';
import { request } from '../bridge.ts';
import { audioRate, hertzRateOf, withSampleRate } from '../design/sample-rate.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { withoutExtension } from '../file-name.ts';
import { rateInUse } from '../form/start-design.ts';
import { UiButton, UiDialog, UiField, UiSegmented, UiSelect, UiText, useLongText } from '../kit/index.ts';
import { onFiles, openAsSignals } from '../state/files.ts';
import { useLayout, type CurveRequest } from '../state/layout.ts';
import { parseColumns, previewOf } from '../targets/preview.ts';
import TablePreview from '../targets/TablePreview.vue';
import { withFit } from './editing.ts';
import { useEqualizer } from './store.ts';

const { start } = defineProps<{ start: CurveRequest }>();

const NAMES = [
  { value: 'measurement', label: 'Measurement' },
  { value: 'target', label: 'Target' },
] as const;
const UNITS = VALUE_UNITS.gain.map((value) => ({ value, label: value }));
const EXAMPLE = 'Frequency (Hz)  SPL (dB)\n20     78\n1000   84\n16000  81';

const design = useDesignStore();
const stage = useStageStore();
const store = useEqualizer();
const layout = useLayout();

const { text, content, placeholder, fill } = useLongText(() => EXAMPLE);
const name = ref<CurveName>(start.name ?? 'measurement');
/** The first is shown, and the others wait for their turn. */
const files = shallowRef<FileHandle[]>([]);
const columns = ref('');
const unit = ref<ValueUnit>();

function show(table: string, fileName = ''): void {
  fill(table);
  [columns.value, unit.value] = ['', undefined];
  if (!start.name && /target/i.test(fileName)) name.value = 'target';
}
// A GraphicEQ line is a wanted gain. Fitted as a measurement, it would come out inverted.
watch(
  () => isEqualizerText(content.value),
  (isGain) => isGain && (name.value = 'target'),
);

async function load(chosen: FileHandle[]): Promise<void> {
  if (chosen.length === 0) return;
  files.value = chosen;
  show(await request('files/readText', { file: chosen[0].id }), chosen[0].name);
}
onFiles('any', load);
if (start.text) show(start.text);
void load(start.files ?? []);

/** The equalizer in the form, or else a new one. Tables are in hertz. */
const base = computed((): Spec => {
  const spec = store.spec ?? { response: PARAMETRIC_EQUALIZER.name };
  return hertzRateOf(spec) ? spec : withSampleRate(spec, audioRate(rateInUse()));
});
const reading = useAnalysis('applyCurve', () => {
  const options = { columns: parseColumns(columns.value), unit: unit.value };
  return content.value ? { spec: base.value, name: name.value, text: content.value, options } : null;
});
const table = computed(() => reading.output?.table);
const preview = computed(
  () => table.value && { ...previewOf(table.value.points, 'gain', true), title: 'Preview' },
);
const isReady = computed(() => Boolean(table.value) && !reading.busy);
const hasOwnBands = computed(() => !store.isFitted && store.equalizer.bands.length > 0);
const meaning = computed(() => {
  if (name.value === 'measurement')
    return 'The response to correct, such as that of a loudspeaker or headphones.';
  return 'measurementDb' in base.value
    ? 'What the measurement should become.'
    : 'The gain that the equalizer should have. If you add a measurement, it is what that should become.';
});

function use(fits: boolean): void {
  if (!reading.output || !isReady.value) return;
  const spec = fits ? withFit(reading.output.spec, store.fitSettings) : reading.output.spec;
  if (store.spec) stage.edit(spec);
  else design.begin(withoutExtension(files.value[0]?.name ?? PARAMETRIC_EQUALIZER.title), { spec });
  layout.showTab('equalizer');
  const waiting = files.value.slice(1);
  const next = name.value === 'target' ? 'measurement' : 'target';
  layout.curveDialog = waiting.length > 0 ? { name: next, files: waiting } : null;
}

function openAsRecording(): void {
  layout.curveDialog = null;
  openAsSignals(files.value);
}

async function chooseFile(): Promise<void> {
  await load(await request('files/choose', { kind: 'table' }));
}
</script>

<template>
  <UiDialog
    open
    title="Fit an equalizer to a curve"
    :description="
      files[0]?.name ??
      'A frequency and a level on each line, or a GraphicEQ line. Paste it, or drop a file here.'
    "
    :width="780"
    @update:open="layout.curveDialog = null"
  >
    <div class="sides" :aria-busy="reading.busy">
      <UiText v-model="text" label="Table" wrap="off" :rows="9" :placeholder="placeholder" />
      <div class="stack">
        <UiSegmented v-model="name" label="Use it as" :choices="NAMES" />
        <p class="meaning muted small">{{ meaning }}</p>
        <UiField label="Columns" help="Of the frequency and the level, counted from 1.">
          <UiText v-model="columns" :placeholder="table?.columns.join(', ') ?? 'automatic'" />
        </UiField>
        <UiField label="Level unit">
          <UiSelect
            :model-value="unit ?? table?.unit ?? 'dB'"
            :choices="UNITS"
            @update:model-value="unit = $event"
          />
        </UiField>
      </div>
    </div>
    <TablePreview :table="table" :preview="preview" :error="reading.error" @columns="columns = $event" />
    <template #actions>
      <UiButton look="quiet" :icon="FolderOpen" @click="chooseFile">From a file…</UiButton>
      <UiButton
        v-if="files.length > 0 && !start.name"
        look="quiet"
        :icon="AudioWaveform"
        @click="openAsRecording"
        >Open as a recording</UiButton
      >
      <span class="grow" />
      <UiButton @click="layout.curveDialog = null">Cancel</UiButton>
      <UiButton v-if="hasOwnBands" :disabled="!isReady" @click="use(false)">Keep my bands</UiButton>
      <UiButton look="primary" :disabled="!isReady" @click="use(true)">Fit bands</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 270px;
  gap: calc(2 * var(--pad));
  --field-width: 55%;
}

.meaning {
  flex: 1;
}
</style>
