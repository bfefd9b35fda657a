<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { computed, defineAsyncComponent, shallowRef } from 'vue';
import { TapwrightError } from '../../src-shared/errors.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import { languageOfFile } from '../../src-shared/spec/script/detect.ts';
import { analyze } from '../analysis/client.ts';
import { request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { useCommand } from '../state/commands.ts';
import { onFiles } from '../state/files.ts';
import { useLayout } from '../state/layout.ts';
import { equalizeDelay } from '../targets/equalize.ts';

const SourceDialog = defineAsyncComponent(() => import('./SourceDialog.vue'));
const CompareDialog = defineAsyncComponent(() => import('./CompareDialog.vue'));
const ChainsDialog = defineAsyncComponent(() => import('./ChainsDialog.vue'));

const design = useDesignStore();
const layout = useLayout();
const chains = computed(() => design.exact?.report.chains);
const dialog = shallowRef<{
  purpose: 'call' | 'coefficients' | 'compare';
  text?: string;
  fileName?: string;
} | null>(null);

useCommand('design/paste', () => (dialog.value = { purpose: 'call' }));
useCommand('design/import', () => (dialog.value = { purpose: 'coefficients' }));
useCommand('design/equalize', equalizeDelay);
useCommand('design/compare', () => (dialog.value = { purpose: 'compare' }));

// Pasting anywhere but in a field means a script or coefficients.
useEventListener('paste', (event) => {
  const text = event.clipboardData?.getData('text');
  const taken = event.defaultPrevented || document.activeElement?.closest('input, textarea, [role=dialog]');
  if (!text || taken) return;
  event.preventDefault();
  dialog.value = { purpose: /\w\s*\(|"response"/.test(text) ? 'call' : 'coefficients', text };
});

onFiles('filter', async (files) => {
  for (const { id, name } of files) {
    const text = await request('files/readText', { file: id });
    const source = await analyze('readSource', text).catch((error: unknown) => {
      if (!(error instanceof TapwrightError)) throw error;
    });
    const isScript = source === null || languageOfFile(name, text) !== undefined;
    const readable =
      !isScript && source && ('result' in source || findResponse(String(source.spec.response)));
    // The dialog shows what is wrong, beside the text.
    if (!readable) dialog.value = { purpose: isScript ? 'call' : 'coefficients', text, fileName: name };
    else design.begin(name.replace(/\.\w+$/, ''), source);
    layout.startPage = false;
  }
});
</script>

<template>
  <ChainsDialog v-if="dialog?.purpose === 'compare' && chains" :chains="chains" @close="dialog = null" />
  <CompareDialog v-else-if="dialog?.purpose === 'compare'" @close="dialog = null" />
  <SourceDialog
    v-else-if="dialog"
    :purpose="dialog.purpose"
    :start="dialog.text"
    :start-name="dialog.fileName"
    @close="dialog = null"
  />
  <SourceDialog
    v-else-if="layout.stageDialog"
    purpose="stage"
    :stage-action="layout.stageDialog"
    @close="layout.stageDialog = null"
  />
</template>
