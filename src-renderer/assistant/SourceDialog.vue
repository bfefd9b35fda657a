<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import { languageOfFile } from '../../src-shared/spec/script/detect.ts';
import type { LanguageName } from '../../src-shared/spec/script/language.ts';
import type { Source } from '../analysis/source.ts';
import { request } from '../bridge.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import {
  formatCount,
  formatQuantity,
  UiButton,
  UiDialog,
  UiNotice,
  UiSelect,
  useLongText,
} from '../kit/index.ts';
import { withoutExtension } from '../file-name.ts';
import { deliverFiles, onFiles } from '../state/files.ts';
import { useLayout } from '../state/layout.ts';
import RepairList from '../form/RepairList.vue';
import CodeEditor from './CodeEditor.vue';
import ScriptDesigns from './ScriptDesigns.vue';
import { picksOf, useSourceReading } from './source-reading.ts';
import SourcePreview from './SourcePreview.vue';

const {
  purpose,
  start = '',
  startName = '',
  waiting = 0,
  stageAction = undefined,
} = defineProps<{
  purpose: keyof typeof PURPOSES;
  start?: string;
  /** The file that `start` is from. */
  startName?: string;
  /** The number of files that follow this one. */
  waiting?: number;
  /** Makes this the dialog's only action. */
  stageAction?: 'add' | 'replace';
}>();
const emit = defineEmits<{ close: [] }>();
const design = useDesignStore();
const stage = useStageStore();

const { text, content, placeholder, fill } = useLongText(() => PURPOSES[purpose].example);
const fileName = ref('');
const reading = useSourceReading(() => content.value);
open(start, startName);

/** A file is a design of its own, so by default it leaves the open one alone. */
const isFile = computed(() => fileName.value !== '');
const title = computed(() => {
  const others = waiting > 0 ? ` (${formatCount(waiting, 'more file')} after this one)` : '';
  return (fileName.value || PURPOSES[purpose].title) + others;
});
const source = computed(() => reading.source);
const picks = computed({ get: () => picksOf(reading), set: (chosen) => (reading.picks = chosen) });
const picked = computed(() => picks.value.flatMap((pick) => reading.script?.designs[pick - 1] ?? []));
const isZeroPhase = computed(
  () => picked.value.length > 0 && picked.value.every(({ zeroPhase }) => zeroPhase),
);
const warnings = computed(() => {
  const all = [
    ...(reading.script?.warnings ?? []),
    ...picked.value.flatMap((one) => one.warnings),
    ...(result.value?.report.warnings ?? []),
  ];
  const isMixed = !isZeroPhase.value && picked.value.some(({ zeroPhase }) => zeroPhase);
  return new Set([
    ...all.map(({ message }) => message),
    ...(isMixed
      ? ['The script applies only some of these with zero phase. A cascade applies all its stages alike.']
      : []),
  ]);
});
const languages = computed(() => [
  {
    value: undefined,
    label:
      reading.script && !reading.language
        ? `Detected: ${LANGUAGES[reading.script.language]}`
        : 'Detect the language',
  },
  ...Object.entries(LANGUAGES).map(([value, label]) => ({ value: value as LanguageName, label })),
]);
const error = computed(() => {
  const found = reading.error ?? source.value?.error;
  // A stage takes the design's sample rate.
  return stageAction && found?.code === 'missing-sample-rate' && design.result?.sampleRate
    ? undefined
    : found;
});
const response = computed(() =>
  source.value && 'spec' in source.value ? findResponse(String(source.value.spec.response)) : undefined,
);
const result = computed(() => (source.value && 'result' in source.value ? source.value.result : undefined));
const usable = computed(() => !reading.busy && Boolean(response.value ?? result.value));

const description = computed(() => {
  if (!result.value) return `${response.value?.title}: a complete specification.`;
  const { stages = [], sos, a, b = [], bImag, order, sampleRate } = result.value;
  if (!sos && b.length === 0) return `A cascade of order ${order}: ${formatCount(stages.length, 'stage')}.`;
  const form = sos
    ? formatCount(sos.length, 'section')
    : a
      ? 'numerator and denominator'
      : formatCount(b.length, bImag ? 'complex tap' : 'tap');
  return `${sos || a ? 'IIR' : 'FIR'} filter of order ${order}: ${form}${sampleRate ? `, at ${formatQuantity(sampleRate, 'Hz')}` : ''}.`;
});

function open(opened: string, name: string): void {
  fill(opened);
  fileName.value = name;
  Object.assign(reading, {
    language: languageOfFile(name, opened),
    values: {},
    picks: [1],
  });
}

async function load([file, ...others]: FileHandle[]): Promise<void> {
  deliverFiles(others);
  if (file) open(await request('files/readText', { file: file.id }), file.name);
}
onFiles('any', load);

async function chooseFile(): Promise<void> {
  await load(await request('files/choose', { kind: 'filter' }));
}

function use(chosen: Source | null, asNew: boolean): void {
  if (!chosen) return;
  if (stageAction) return useAsStage(stageAction, chosen);
  if (asNew || !design.spec)
    design.begin(withoutExtension(fileName.value) || (response.value?.title ?? 'Imported filter'), chosen);
  else design.replace(chosen);
  useLayout().wantsZeroPhase = isZeroPhase.value;
  finish();
}

function useAsStage(action: 'add' | 'replace', chosen = source.value): void {
  if (!chosen) return;
  stage[action](chosen);
  finish();
}

function useAsTarget(): void {
  useLayout().curveDialog = { name: 'target', text: content.value };
  emit('close');
}

function finish(): void {
  useLayout().startPage = false;
  emit('close');
}
</script>

<script lang="ts">
const LANGUAGES: Record<LanguageName, string> = {
  matlab: 'MATLAB',
  octave: 'Octave',
  python: 'Python',
  r: 'R',
};

const PURPOSES = {
  call: {
    title: 'Paste a script',
    description: 'A call or a whole script in MATLAB, Octave, Python or R, or JSON. It is read, never run.',
    label: 'Script or specification',
    example:
      "designfilt('lowpassfir', 'PassbandFrequency', 400, 'StopbandFrequency', 550, 'SampleRate', 2000)",
  },
  stage: {
    title: 'Paste a stage',
    description: "A call or coefficients. A designfilt call without a sample rate takes the design's.",
    label: 'Call or coefficients',
    example: "designfilt('highpassiir', 'FilterOrder', 2, 'HalfPowerFrequency', 0.5)",
  },
  equalizer: {
    title: 'Import an equalizer',
    description: 'The text of Equalizer APO, REW or AutoEq. Its bands can then be edited.',
    label: 'Equalizer settings',
    example: 'Preamp: -3 dB\nFilter 1: ON PK Fc 1000 Hz Gain 3 dB Q 1.4',
  },
  coefficients: {
    title: 'Import coefficients',
    description:
      'Taps, b and a, second-order sections, or zeros, poles and gain. Paste them or drop a file here.',
    label: 'Coefficients',
    example: 'b = [0.2 0.4 0.2]\na = [1 -0.37 0.2]\nfs = 48000',
  },
};
</script>

<template>
  <UiDialog
    open
    :title="title"
    :description="PURPOSES[purpose].description"
    :width="1000"
    @update:open="emit('close')"
  >
    <div class="panes" :aria-busy="reading.busy">
      <CodeEditor
        v-model="text"
        :label="PURPOSES[purpose].label"
        :placeholder="placeholder"
        :language="reading.script?.format ? undefined : reading.script?.language"
        :error="error?.unknowns?.length ? null : error"
        :marked-lines="picked.map(({ line }) => line)"
        @submit="usable && use(source, isFile)"
      />
      <div class="found">
        <ScriptDesigns
          v-if="reading.script?.designs.length"
          v-model:picks="picks"
          v-model:values="reading.values"
          :designs="reading.script.designs"
        />
        <SourcePreview :source="source" />
      </div>
    </div>
    <UiNotice v-if="error" :tone="response || error.unknowns?.length ? 'warn' : 'bad'">
      {{ error.message }}
      <template v-if="error.relatedOptions?.includes('target') && error.place" #actions>
        <UiButton @click="useAsTarget">Fit bands to this curve…</UiButton>
      </template>
      <template v-else-if="error.repairs?.length" #actions>
        <RepairList :repairs="error.repairs" @choose="use({ spec: $event }, isFile)" />
      </template>
    </UiNotice>
    <UiNotice v-else-if="source" tone="good"
      >{{ description }}
      <template v-if="isZeroPhase">The script applies it with zero phase.</template></UiNotice
    >
    <UiNotice v-for="message in warnings" :key="message" tone="warn">{{ message }}</UiNotice>
    <template #actions>
      <UiButton look="quiet" :icon="FolderOpen" @click="chooseFile">From a file…</UiButton>
      <UiSelect
        v-if="reading.script ? !reading.script.format : reading.language"
        v-model="reading.language"
        class="language"
        label="Language"
        :choices="languages"
      />
      <span class="grow" />
      <UiButton v-if="stageAction" look="primary" :disabled="!usable" @click="use(source, false)">{{
        stageAction === 'add' ? 'Add as a stage' : `Replace stage ${stage.index + 1}`
      }}</UiButton>
      <template v-else
        ><UiButton v-if="design.spec" :disabled="!usable" @click="useAsStage('add')">Add as a stage</UiButton>
        <UiButton v-if="stage.items.length > 0" :disabled="!usable" @click="useAsStage('replace')"
          >Replace stage {{ stage.index + 1 }}</UiButton
        >
        <UiButton :look="isFile ? 'primary' : undefined" :disabled="!usable" @click="use(source, true)"
          >Make a new design</UiButton
        >
        <UiButton
          :look="isFile ? undefined : 'primary'"
          :title="stage.inCascade ? 'Replaces all the stages' : undefined"
          :disabled="!usable"
          @click="use(source, false)"
          >Use in this design</UiButton
        ></template
      >
    </template>
  </UiDialog>
</template>

<style scoped>
.panes {
  display: grid;
  flex: 0 1 420px;
  grid-template: minmax(0, 1fr) / minmax(0, 6fr) minmax(0, 5fr);
  gap: var(--pad);
  min-height: 200px;
}

.found {
  display: flex;
  flex-direction: column;
  overflow: hidden auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

.language {
  width: auto;
}
</style>
