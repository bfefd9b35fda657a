<script setup lang="ts">
import { FileInput } from '@lucide/vue';
import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';
import { adoptFiles } from '../bridge.ts';
import { ANY_FORMAT_TITLE } from '../../src-shared/signal/formats.ts';
import { UiEmpty } from '../kit/index.ts';
import { openFiles } from '../state/files.ts';

const hovering = ref(false);

useEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  hovering.value = true;
});
useEventListener('dragleave', (event) => {
  if (!event.relatedTarget) hovering.value = false;
});
useEventListener('drop', async (event) => {
  hovering.value = false;
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  openFiles(await adoptFiles(files));
});
</script>

<template>
  <div v-if="hovering" class="backdrop">
    <UiEmpty :icon="FileInput" title="Drop to open"
      >A {{ ANY_FORMAT_TITLE }} signal, a frequency response, a filter or a project.</UiEmpty
    >
  </div>
</template>

<style scoped>
.backdrop {
  position: fixed;
  z-index: 50;
  inset: 6px;
  display: flex;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: color-mix(in srgb, var(--surface) 90%, transparent);
  pointer-events: none;
}
</style>
