<script setup lang="ts">
import { UiSegmented } from '../kit/index.ts';
import { usePlotSettings } from './settings.ts';

const settings = usePlotSettings();
const CHOICES = [
  { value: 'cascade', label: 'In its cascade' },
  { value: 'alone', label: 'Alone' },
];
</script>

<template>
  <UiSegmented
    v-if="settings.hasCascade"
    label="Filter shown"
    :choices="CHOICES"
    :model-value="settings.cascade ? 'cascade' : 'alone'"
    @update:model-value="settings.cascade = $event === 'cascade'"
  />
</template>
