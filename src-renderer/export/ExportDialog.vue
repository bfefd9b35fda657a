<script setup lang="ts">
import { Copy, Save } from '@lucide/vue';
import { computedAsync } from '@vueuse/core';
import { computed, ref, shallowRef } from 'vue';
import { toErrorInfo } from '../../src-shared/errors.ts';
import { EXPORT_FORMATS, type ExportedFilter } from '../../src-shared/export/formats.ts';
import {
  ARCHITECTURE_NAMES,
  ARCHITECTURES,
  describeResources,
  describeTiming,
} from '../../src-shared/export/hardware.ts';
import { arithmeticTitle, exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { DEGRADATIONS } from '../arithmetic/repair-search.ts';
import { request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { precisionLabel } from '../form/precision-label.ts';
import WordLengthFields from '../form/WordLengthFields.vue';
import {
  saveFile,
  UiButton,
  UiCheck,
  UiDialog,
  UiField,
  UiNotice,
  UiNumber,
  UiSegmented,
  UiSelect,
  UiText,
} from '../kit/index.ts';
import OptimizeButton from '../lp/OptimizeButton.vue';
import { stageChoices, useExportChoices } from './choices.ts';
import ExportPreview from './ExportPreview.vue';
import FormatList from './FormatList.vue';

const ARCHITECTURE_CHOICES = ARCHITECTURE_NAMES.map((value) => ({
  value,
  label: ARCHITECTURES[value].title,
}));
const FILES = [
  { value: 'module', label: 'Module' },
  { value: 'testbench', label: 'Test bench' },
];

const { result, designName } = defineProps<{ result: DesignResult; outdated: boolean; designName: string }>();
const emit = defineEmits<{ close: [] }>();
const design = useDesignStore();
const { format, precision, typed, asksRate, hasDatapath, options, otherArithmetic, apply } = useExportChoices(
  result,
  designName,
);

const busy = ref(true);
const answer = computedAsync(
  (onCancel) => {
    const controller = new AbortController();
    onCancel(() => controller.abort());
    return request('export/render', { result, options: options.value }, { signal: controller.signal }).catch(
      toErrorInfo,
    );
  },
  undefined,
  { evaluating: busy },
);
const exported = computed(() => (answer.value && 'content' in answer.value ? answer.value : undefined));
const error = computed(() => (answer.value && 'code' in answer.value ? answer.value : undefined));
const shownFile = ref('module');
const shown = computed(
  () =>
    exported.value && { ...exported.value, ...(shownFile.value === 'testbench' && exported.value.testbench) },
);
/** Repairs show under the form, for the design's own arithmetic, and only where its exact filter is fine. */
function offersRepairs(code: string): boolean {
  const { stable, meetsSpec } = exactOf(result).report;
  return DEGRADATIONS.includes(code) && stable && meetsSpec !== false;
}
/** Confirmed beside the button, until the text changes. */
const copied = shallowRef<ExportedFilter>();
const stages = stageChoices(result);
const precisions = computed(() =>
  EXPORT_FORMATS[format.value].precisions.map((value) => ({ value, label: precisionLabel(value) })),
);

async function copy(): Promise<void> {
  if (typeof shown.value?.content !== 'string') return;
  await request('app/copy', { text: shown.value.content });
  copied.value = shown.value;
}

async function save(): Promise<void> {
  if (!exported.value) return;
  const { fileName, content, testbench } = exported.value;
  if (!(await saveFile(fileName, typeof content === 'string' ? content : new Uint8Array(content)))) return;
  if (!testbench || (await saveFile(testbench.fileName, testbench.content))) emit('close');
}

function showRepairs(): void {
  if (otherArithmetic.value) design.setArithmetic(otherArithmetic.value);
  emit('close');
}
</script>

<template>
  <UiDialog open title="Export the filter" :width="1020" @update:open="emit('close')">
    <div class="export">
      <FormatList v-model="format" :result="result" :stage="typed.stage" />

      <div class="stack" :aria-busy="busy">
        <p class="muted">{{ EXPORT_FORMATS[format].summary }}.</p>
        <div class="row wrap options">
          <UiField label="Name" layout="inline"><UiText v-model="typed.name" class="name" /></UiField>
          <UiSelect v-if="stages.length > 1" v-model="typed.stage" label="Stage" :choices="stages" />
          <UiSegmented
            v-if="precisions.length > 1"
            v-model="precision"
            label="Precision"
            :choices="precisions"
          />
          <div v-if="precision === 'fixed'" class="row options">
            <WordLengthFields
              layout="inline"
              :given="typed"
              :used="exported"
              :hides-data-width="!hasDatapath"
              @change="Object.assign(typed, $event)"
            />
          </div>
          <UiField v-if="asksRate" label="Sample rate" layout="inline">
            <UiNumber
              v-model="typed.sampleRate"
              class="long"
              unit="Hz"
              :placeholder="format === 'wav' ? '48000' : 'any'"
            />
          </UiField>
          <UiField v-if="format === 'wav'" label="Samples" layout="inline">
            <UiNumber v-model="typed.length" class="long" placeholder="all" />
          </UiField>
        </div>
        <div v-if="EXPORT_FORMATS[format].rtl" class="row wrap options">
          <UiSegmented
            label="Architecture"
            :model-value="typed.architecture ?? 'parallel'"
            :title="ARCHITECTURES[typed.architecture ?? 'parallel'].summary"
            :choices="ARCHITECTURE_CHOICES"
            @update:model-value="typed.architecture = $event"
          />
          <UiCheck
            :model-value="typed.fullOutput ?? false"
            label="Full output"
            title="An FIR filter puts out its sum without rounding it."
            @update:model-value="typed.fullOutput = $event"
          />
          <UiCheck
            :model-value="typed.testbench ?? false"
            label="Test bench"
            title="A second file, which checks the module against the simulation."
            @update:model-value="typed.testbench = $event"
          />
          <span class="grow" />
          <UiSegmented v-if="exported?.testbench" v-model="shownFile" label="File shown" :choices="FILES" />
        </div>
        <div v-if="exported?.hardware" class="row">
          <p class="grow muted" data-hardware>
            {{ describeTiming(exported.hardware) }}. {{ describeResources(exported.hardware) }}.
          </p>
          <OptimizeButton
            v-if="typed.architecture === 'multiplierless' && !result.spec.fewestAdders"
            goal="adders"
            @started="emit('close')"
          />
        </div>

        <UiNotice v-if="outdated" tone="warn">
          This is the last filter that was found. The form has changed since, or the design is still running.
        </UiNotice>
        <UiNotice v-if="error" tone="bad">
          {{ error.message }}
          <template v-if="error.fixes?.length" #actions>
            <UiButton v-for="fix in error.fixes" :key="fix.label" @click="apply(fix)">{{
              fix.label
            }}</UiButton>
          </template>
        </UiNotice>
        <template v-if="exported && shown">
          <UiNotice v-for="{ code, message, fixes = [] } in exported.warnings" :key="message" tone="warn">
            {{ message }}
            <template v-if="fixes.length > 0 || offersRepairs(code)" #actions>
              <UiButton v-for="fix in fixes" :key="fix.label" @click="apply(fix)">{{ fix.label }}</UiButton>
              <UiButton v-if="offersRepairs(code)" @click="showRepairs">{{
                otherArithmetic
                  ? `Set the design to ${arithmeticTitle(otherArithmetic)} and show repairs`
                  : 'Show repairs'
              }}</UiButton>
            </template>
          </UiNotice>
          <UiNotice v-if="exported.report.meetsSpec && exported.warnings.length === 0" tone="good">
            With these coefficients the filter meets its specification.
          </UiNotice>
          <ExportPreview :exported="shown" />
        </template>
      </div>
    </div>
    <template #actions>
      <span class="good" role="status">{{ exported && copied === shown ? 'Copied' : '' }}</span>
      <UiButton :icon="Copy" :disabled="busy || typeof exported?.content !== 'string'" @click="copy"
        >Copy</UiButton
      >
      <UiButton look="primary" :icon="Save" :disabled="busy || !exported" @click="save">{{
        exported?.testbench ? 'Save both…' : 'Save…'
      }}</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.export {
  display: grid;
  grid-template: minmax(0, 1fr) / 176px minmax(0, 1fr);
  gap: 16px;
  height: min(640px, calc(86vh - 120px));
  margin-top: 2px;
}

.options {
  gap: var(--gap) var(--pad);
}

.name {
  width: 170px;
}

.long {
  width: 92px;
}
</style>
