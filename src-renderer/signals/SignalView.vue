<script setup lang="ts">
import { AudioWaveform, Check, ChevronDown, FileAudio, FolderOpen, SlidersHorizontal } from '@lucide/vue';
import { useMediaQuery } from '@vueuse/core';
import { storeToRefs } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import { ANY_FORMAT_TITLE, SIGNAL_FORMATS } from '../../src-shared/signal/formats.ts';
import { OPTIONS, WINDOW_OPTIONS } from '../../src-shared/signal/options.ts';
import { describeReading } from '../../src-shared/signal/reading.ts';
import { TEST_SIGNALS } from '../../src-shared/signal/view.ts';
import {
  formatCount,
  formatQuantity,
  UiButton,
  UiCheck,
  UiEmpty,
  UiMenu,
  UiProgress,
  UiSelect,
  type MenuItem,
} from '../kit/index.ts';
import { useLayout } from '../state/layout.ts';
import ArithmeticLine from './ArithmeticLine.vue';
import BatchDialog from './BatchDialog.vue';
import FileSettingsDialog from './FileSettingsDialog.vue';
import ListenControls from './ListenControls.vue';
import { usePlayback } from './playback.ts';
import OptionsDialog from './OptionsDialog.vue';
import { useSaving } from './saving.ts';
import SignalNotices from './SignalNotices.vue';
import SignalPlots from './SignalPlots.vue';
import { useRecording } from './recording.ts';
import SuggestionBar from './SuggestionBar.vue';
import { useSignals } from './store.ts';
import { TEST_TITLES } from './test-signals.ts';
import { useViewData } from './view-data.ts';

const MODES = [
  {
    value: 'causal',
    label: 'Causal',
    help: 'Each output depends on earlier samples only, as in a live system.',
  },
  {
    value: 'zeroPhase',
    label: OPTIONS.zeroPhase.label,
    help: 'Forward, then backward: no delay, and the magnitude squared.',
  },
  {
    value: 'compensateDelay',
    label: OPTIONS.compensateDelay.label,
    help: "Moves the output earlier by a linear-phase filter's delay.",
  },
];
const DIALOG_OPTIONS = WINDOW_OPTIONS.filter((name) => OPTIONS[name].control?.section);
const MAX_LISTED_FILES = 200;

const signals = useSignals();
const recording = useRecording();
const saving = useSaving();
const { description, view, run, error, busy, progress } = useViewData();
const isAudio = (): boolean => Boolean(description.value && SIGNAL_FORMATS[description.value.format].isAudio);
const { playedSide, position, speedNote, gainNote } = storeToRefs(usePlayback());
const isNarrow = useMediaQuery('(width < 1200px)');
watch(view, (shown) => {
  if (shown && !shown.difference && playedSide.value === 'difference') playedSide.value = 'after';
});
const showingSettings = ref(false);
const choosingOptions = ref(false);

watch(description, (described) => {
  useLayout().recordingRate = (signals.file && described?.sampleRate) || undefined;
});

const mode = computed({
  get: () => MODES.find(({ value }) => value in signals.options)?.value ?? 'causal',
  set: (value) =>
    signals.change({
      zeroPhase: value === 'zeroPhase' || undefined,
      compensateDelay: value === 'compensateDelay' || undefined,
    }),
});
const asCurve = (file: FileHandle): MenuItem => ({
  label: 'Open as a frequency response…',
  icon: SlidersHorizontal,
  run: () => (useLayout().curveDialog = { files: [file] }),
});
const sources = computed((): MenuItem[] => {
  const files = signals.files.slice(0, MAX_LISTED_FILES);
  const item = (label: string, shown: NonNullable<typeof signals.shown>, separated: boolean): MenuItem => ({
    label,
    separated,
    icon: shown === signals.shown ? Check : typeof shown === 'string' ? AudioWaveform : FileAudio,
    hint: typeof shown === 'string' ? 'test signal' : undefined,
    run: () => signals.show(shown),
  });
  return [
    { label: 'Open files…', icon: FolderOpen, run: signals.choose },
    ...(signals.file && /\.(txt|csv|tsv|dat)$/i.test(signals.file.name) ? [asCurve(signals.file)] : []),
    ...TEST_SIGNALS.map((kind, index) => item(TEST_TITLES[kind], kind, index === 0)),
    ...files.map((file, index) => item(file.name, file, index === 0)),
  ];
});
const summary = computed(() => {
  if (!description.value) return '';
  const { sampleRate, frames, channels, encoding } = description.value;
  const timing = sampleRate
    ? [formatQuantity(sampleRate, 'Hz', 6), formatQuantity(frames / sampleRate, 's')]
    : [formatCount(frames, 'sample')];
  return [...timing, formatCount(channels.length, 'channel'), ...(encoding ? [encoding] : [])].join(' · ');
});
const recordings = computed(() =>
  (description.value?.recordings ?? []).map(({ number, name }) => ({ value: number, label: name })),
);
/** Audio leaves nothing to guess, so the summary says all. */
const reading = computed(
  () => signals.file && description.value && !isAudio() && describeReading(description.value),
);
const optionCount = computed(
  () =>
    DIALOG_OPTIONS.filter((name) => (signals.options[name] ?? false) !== false).length +
    Number(Boolean(signals.format)) +
    Number(signals.continuous),
);
const isBatch = computed(() => signals.file !== null && signals.files.length > 1);
const canSave = computed(() => saving.isReady && !error.value && !view.value?.error);
</script>

<template>
  <div class="view" :aria-busy="busy || saving.busy || recording.busy">
    <UiEmpty v-if="!signals.shown" :icon="AudioWaveform" title="Run a signal through the filter">
      Drop {{ ANY_FORMAT_TITLE }} files on the window, or try a test signal.
      <template #actions>
        <UiButton look="primary" :icon="FolderOpen" @click="signals.choose">Open files…</UiButton>
        <UiButton v-for="kind in TEST_SIGNALS" :key="kind" @click="signals.show(kind)">{{
          TEST_TITLES[kind]
        }}</UiButton>
      </template>
    </UiEmpty>
    <template v-else>
      <div class="toolbar first">
        <UiMenu :items="sources">
          <UiButton class="source" :aria-label="`Signal: ${signals.title}`">
            <span class="truncate">{{ signals.title }}</span> <ChevronDown aria-hidden="true" />
          </UiButton>
        </UiMenu>
        <template v-if="saving.progress">
          <UiProgress class="grow" label="Saving" :fraction="saving.progress.fraction" />
          <span class="muted truncate">{{ saving.progress.message }}</span>
          <UiButton @click="saving.cancel">Cancel</UiButton>
        </template>
        <template v-else>
          <UiSelect
            v-if="recordings.length > 1"
            class="source"
            label="Recording"
            :model-value="description?.recording"
            :choices="recordings"
            @update:model-value="signals.change({ recording: $event, columns: undefined })"
          />
          <span class="grow muted truncate" :title="summary" data-summary>{{ summary }}</span>
          <UiButton v-if="signals.file" @click="showingSettings = true">File settings…</UiButton>
          <UiButton :look="isBatch ? undefined : 'primary'" :disabled="!canSave" @click="saving.save">{{
            isBatch ? 'Save…' : 'Save filtered…'
          }}</UiButton>
          <UiButton v-if="isBatch" look="primary" :disabled="!saving.isReady" @click="saving.saveAll()"
            >Save {{ signals.files.length }} files…</UiButton
          >
        </template>
      </div>
      <p v-if="reading" class="reading muted small truncate" :title="reading" data-reading>{{ reading }}</p>
      <div class="toolbar">
        <UiSelect
          v-model="mode"
          label="Mode"
          :title="MODES.find(({ value }) => value === mode)?.help"
          :choices="MODES"
        />
        <UiCheck
          :label="OPTIONS.steadyState.label"
          title="Starts as if the first sample had always been there, so that an offset does not ring."
          :disabled="mode === 'zeroPhase'"
          :model-value="mode === 'zeroPhase' || Boolean(signals.options.steadyState)"
          @update:model-value="signals.change({ steadyState: $event || undefined })"
        />
        <UiButton @click="choosingOptions = true"
          >Options{{ optionCount > 0 ? ` (${optionCount})` : '' }}…</UiButton
        >
        <span class="grow muted small truncate note" :title="speedNote">{{ speedNote }}</span>
        <ListenControls
          :disabled="!view?.after"
          :has-difference="Boolean(view?.difference)"
          :compact="isNarrow && Boolean(view?.difference)"
        />
      </div>
      <ArithmeticLine
        v-if="view?.difference"
        :difference="view.difference"
        :run="run"
        :gain-note="gainNote"
      />
      <SignalNotices
        :error="error ?? view?.error"
        :view="view"
        :run="run"
        @settings="showingSettings = true"
      />
      <SuggestionBar v-if="signals.file" />
      <SignalPlots
        v-if="view && description"
        :view="view"
        :channels="description.channels"
        :busy="busy"
        :playhead="position"
      />
      <div v-else-if="!error" class="opening grow stack">
        <p class="muted">Reading {{ signals.title }}…</p>
        <UiProgress label="Reading" :fraction="progress?.fraction" />
      </div>
      <FileSettingsDialog v-model:open="showingSettings" :description="description" :error="error" />
      <OptionsDialog v-model:open="choosingOptions" :description="description" />
      <BatchDialog />
    </template>
  </div>
</template>

<style scoped>
.first {
  flex-wrap: nowrap;
  padding-bottom: 0;
  border-bottom: 0;
}

.reading {
  flex: none;
  padding: 4px var(--pad) 0;
}

.source {
  flex: 0 1 auto;
  min-width: 80px;
  max-width: 40%;
  font-weight: 600;
}

.note {
  text-align: right;
}

.opening {
  justify-content: center;
  align-self: center;
  width: 280px;
  overflow-wrap: anywhere;
  text-align: center;
}
</style>
