<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { Fault } from '../../src-shared/errors.ts';
import type { SignalView } from '../../src-shared/signal/view.ts';
import { UiButton, UiNotice } from '../kit/index.ts';
import { curesFor } from './cures.ts';
import { useSignals } from './store.ts';
import { causeOf, inWindowTerms } from './wording.ts';

const { fault, view } = defineProps<{ fault: Fault | undefined; view: SignalView | null }>();
const emit = defineEmits<{ settings: [] }>();

/** Faults that the file settings have nothing to do with. */
const NOT_READING = [
  'not-linear-phase',
  'unstable-filter',
  'unsupported-format',
  'bad-wav',
  'file-not-found',
  'missing-value',
];

const signals = useSignals();
const dismissed = shallowRef<string[]>([]);
const cures = computed(() => (fault ? curesFor(fault) : []));

const warnings = computed(() => (view?.warnings ?? []).filter(({ code }) => !dismissed.value.includes(code)));

watch(
  () => signals.shown,
  () => (dismissed.value = []),
);
</script>

<template>
  <div v-if="fault || warnings.length > 0" class="notices stack">
    <UiNotice v-if="fault" tone="bad">
      {{ cures.length > 0 ? causeOf(fault.message) : inWindowTerms(fault.message) }}
      <template #actions>
        <UiButton v-for="{ label, run } in cures" :key="label" @click="run">{{ label }}</UiButton>
        <UiButton v-if="signals.file && !NOT_READING.includes(fault.code)" @click="emit('settings')"
          >File settings…</UiButton
        >
      </template>
    </UiNotice>
    <!-- One at a time, so that the plots keep their room. -->
    <UiNotice v-else tone="warn">
      {{ (warnings[0].code === 'offset' ? causeOf : inWindowTerms)(warnings[0].message) }}
      <template #actions>
        <UiButton v-if="warnings[0].code === 'offset'" @click="signals.change({ steadyState: true })"
          >Start steady</UiButton
        >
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
