<script setup lang="ts">
import { Terminal } from '@lucide/vue';
import { printCall } from '../../src-shared/spec/call/print.ts';
import { basisOf } from '../../src-shared/verification/quantize.ts';
import { request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { notify, UiButton } from '../kit/index.ts';
import { useSignals } from './store.ts';

/** Well within the 8191 characters that a Windows command may have. */
const MAX_CALL_LENGTH = 4000;
const DESIGN_FILE = 'design.json';

const design = useDesignStore();
const signals = useSignals();

/** The call, where it gives the same filter again. An optimizer's result can depend on the time that it had. */
function repeatableCall(): string | undefined {
  const basis = design.result && basisOf(design.result.spec);
  if (!basis || basis.response.name !== design.result?.spec.response || basis.designer.optimizes)
    return undefined;
  const call = printCall(design.result.spec);
  return call.length <= MAX_CALL_LENGTH ? call : undefined;
}

async function copy(): Promise<void> {
  const { files, options, format, continuous } = signals;
  const call = repeatableCall();
  await request('signals/copyCommand', {
    filter: call ?? DESIGN_FILE,
    files: files.map(({ id }) => id),
    options,
    format,
    continuous,
  });
  const needs = call
    ? ''
    : ` It reads the filter from ${DESIGN_FILE}: export the design as JSON under that name.`;
  notify(`Copied the command line.${needs}`, { tone: 'good' });
}
</script>

<template>
  <UiButton v-if="signals.file" look="quiet" :icon="Terminal" :disabled="!design.current" @click="copy"
    >Copy as command line</UiButton
  >
</template>
