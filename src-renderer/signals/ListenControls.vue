<script setup lang="ts">
import { Play, Square } from '@lucide/vue';
import { computed } from 'vue';
import { UiButton, UiSegmented } from '../kit/index.ts';
import { usePlayback } from './playback.ts';
import { useSignals } from './store.ts';

/** `disabled` keeps it from starting. `compact` shortens the labels. */
const { compact, hasDifference } = defineProps<{
  disabled?: boolean;
  compact?: boolean;
  hasDifference?: boolean;
}>();
const playback = usePlayback();
const signals = useSignals();

const SIDES = [
  { value: 'before', label: 'A: before' },
  { value: 'after', label: 'B: after' },
  { value: 'difference', label: 'Difference' },
] as const;
const sides = computed(() =>
  SIDES.filter(({ value }) => value !== 'difference' || hasDifference).map(({ value, label }) => ({
    value,
    label: compact ? label.split(':')[0] : label,
  })),
);
</script>

<template>
  <div class="controls row">
    <UiButton
      class="listen"
      :icon="playback.playing ? Square : Play"
      :title="playback.playing ? undefined : `Listen to ${signals.title || 'noise'}`"
      :disabled="disabled && !playback.playing"
      @click="playback.toggle"
      >{{ playback.playing ? 'Stop' : 'Listen' }}</UiButton
    >
    <UiSegmented
      v-model="playback.playedSide"
      label="Playback"
      title="A is before the filter, and B is after it."
      :choices="sides"
    />
  </div>
</template>

<style scoped>
.controls {
  flex: none;
}

.listen {
  width: 76px;
}
</style>
