<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { computed, defineAsyncComponent, shallowRef } from 'vue';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import { languageOfFile } from '../../src-shared/spec/script/detect.ts';
import { textKindOf } from '../../src-shared/target/text-kind.ts';
import { analyze } from '../analysis/client.ts';
import { ignoreRefusal, request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { withoutExtension } from '../file-name.ts';
import { useCommand } from '../state/commands.ts';
import { onFiles } from '../state/files.ts';
import { useLayout } from '../state/layout.ts';
import { equalizeDelay } from '../targets/equalize.ts';

interface Dialog {
  purpose: 'call' | 'coefficients' | 'equalizer' | 'compare';
  text?: string;
  file?: FileHandle;
}

const SourceDialog = defineAsyncComponent(() => import('./SourceDialog.vue'));
const CompareDialog = defineAsyncComponent(() => import('./CompareDialog.vue'));
const CurveDialog = defineAsyncComponent(() => import('../equalizer/CurveDialog.vue'));
const ChainsDialog = defineAsyncComponent(() => import('./ChainsDialog.vue'));

const design = useDesignStore();
const layout = useLayout();
const chains = computed(() => design.exact?.report.chains);
const dialog = shallowRef<Dialog | null>(null);
/** Files that were opened together have the dialog one after another. */
const waiting = shallowRef<Dialog[]>([]);

function showNext(): void {
  dialog.value = waiting.value.at(0) ?? null;
  waiting.value = waiting.value.slice(1);
}

useCommand('design/paste', () => (dialog.value = { purpose: 'call' }));
useCommand('design/import', () => (dialog.value = { purpose: 'coefficients' }));
useCommand('design/equalize', equalizeDelay);
useCommand('design/compare', () => (dialog.value = { purpose: 'compare' }));

// Pasting anywhere but in a field means a script, coefficients, an equalizer or a curve.
useEventListener('paste', (event) => {
  const text = event.clipboardData?.getData('text');
  const taken = event.defaultPrevented || document.activeElement?.closest('input, textarea, [role=dialog]');
  if (!text || taken) return;
  event.preventDefault();
  const kind = textKindOf(text);
  if (kind === 'curve') layout.curveDialog = { text };
  else if (kind === 'bands') dialog.value = { purpose: 'equalizer', text };
  else dialog.value = { purpose: /\w\s*\(|"response"/.test(text) ? 'call' : 'coefficients', text };
});

onFiles('curve', (files) => (layout.curveDialog = { files }));
onFiles('filter', async (files) => {
  for (const file of files) {
    const { id, name } = file;
    const text = await request('files/readText', { file: id });
    const source = await analyze('readSource', text).catch(ignoreRefusal);
    const isScript = source === null || languageOfFile(name, text) !== undefined;
    const readable =
      !isScript && source && ('result' in source || findResponse(String(source.spec.response)));
    // The dialog shows what is wrong, beside the text.
    const purpose = textKindOf(text) === 'bands' ? 'equalizer' : isScript ? 'call' : 'coefficients';
    if (!readable) waiting.value = [...waiting.value, { purpose, text, file }];
    else design.begin(withoutExtension(name), source);
    layout.startPage = false;
  }
  if (!dialog.value) showNext();
});
</script>

<template>
  <CurveDialog
    v-if="layout.curveDialog"
    :key="layout.curveDialog.files?.[0].id"
    :start="layout.curveDialog"
  />
  <ChainsDialog v-else-if="dialog?.purpose === 'compare' && chains" :chains="chains" @close="showNext" />
  <CompareDialog v-else-if="dialog?.purpose === 'compare'" @close="showNext" />
  <SourceDialog
    v-else-if="dialog"
    :key="dialog.file?.id"
    :purpose="dialog.purpose"
    :start="dialog.text"
    :start-name="dialog.file?.name"
    :waiting="waiting.length"
    @close="showNext"
  />
  <SourceDialog
    v-else-if="layout.stageDialog"
    purpose="stage"
    :stage-action="layout.stageDialog"
    @close="layout.stageDialog = null"
  />
</template>
