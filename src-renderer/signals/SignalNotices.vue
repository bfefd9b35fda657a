<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { ErrorInfo } from '../../src-shared/errors.ts';
import { SIGNAL_FORMAT_NAMES } from '../../src-shared/signal/formats.ts';
import type { SignalView, SimulatedRun } from '../../src-shared/signal/view.ts';
import { useDesignStore } from '../design/store.ts';
import { UiButton, UiNotice } from '../kit/index.ts';
import FixButtons from './FixButtons.vue';
import { useRecording } from './recording.ts';
import { useSignals } from './store.ts';

const { error, view, run } = defineProps<{
  error: ErrorInfo | undefined;
  view: SignalView | null;
  run?: SimulatedRun;
}>();
const emit = defineEmits<{ settings: [] }>();

/** Errors that the file settings have nothing to do with. */
const NOT_READING = [
  'not-linear-phase',
  'conflicting-options',
  'unstable-filter',
  'unsupported-format',
  ...SIGNAL_FORMAT_NAMES.map((name) => `bad-${name}`),
  'file-not-found',
  'missing-value',
];

const design = useDesignStore();
const signals = useSignals();
const recording = useRecording();
const dismissed = shallowRef<string[]>([]);

const warnings = computed(() =>
  [...(run?.warnings ?? []), ...(view?.warnings ?? [])].filter(({ code }) => !dismissed.value.includes(code)),
);

/** A file that was just dropped seldom has the rate of the open design, which is then no fault. */
const isOtherRate = computed(() => error?.code === 'sample-rate-mismatch');
const startsNewDesign = computed(() => isOtherRate.value && recording.suggestions.length > 0);

watch(
  () => signals.shown,
  () => (dismissed.value = []),
);
</script>

<template>
  <div v-if="error || warnings.length > 0" class="notices stack">
    <UiNotice v-if="error" :tone="isOtherRate ? 'warn' : 'bad'">
      <strong v-if="startsNewDesign">A suggestion below starts a new design for this file. </strong>
      {{ error.message }}
      <template #actions>
        <UiButton
          v-for="{ description, spec } in error.repairs"
          :key="description"
          @click="design.edit(spec)"
          >{{ description }}</UiButton
        >
        <FixButtons :fixes="error.fixes" />
        <UiButton
          v-if="signals.file && !startsNewDesign && !NOT_READING.includes(error.code)"
          @click="emit('settings')"
          >File settings…</UiButton
        >
      </template>
    </UiNotice>
    <!-- One at a time, so that the plots keep their room. -->
    <UiNotice v-else tone="warn">
      {{ warnings[0].message }}
      <template #actions>
        <FixButtons :fixes="warnings[0].fixes" />
        <UiButton @click="dismissed = [...dismissed, warnings[0].code]">{{
          warnings.length > 1 ? `Next (${warnings.length - 1} more)` : 'Dismiss'
        }}</UiButton>
      </template>
    </UiNotice>
  </div>
</template>

<style scoped>
.notices {
  flex: none;
  padding: var(--gap) var(--pad) 0;
}
</style>
