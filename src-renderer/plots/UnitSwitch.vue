<script setup lang="ts">
import { UiSegmented } from '../kit/index.ts';
import { usePlotSettings } from './settings.ts';

defineProps<{ physical: string; normalised: string }>();
const settings = usePlotSettings();
</script>

<template>
  <UiSegmented
    v-if="settings.sampleRate"
    label="Unit"
    :choices="[
      { value: 'physical', label: physical },
      { value: 'normalised', label: normalised },
    ]"
    :model-value="settings.normalised ? 'normalised' : 'physical'"
    @update:model-value="settings.normalised = $event === 'normalised'"
  />
</template>
