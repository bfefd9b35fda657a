<script setup lang="ts">
import { Import, Undo2 } from '@lucide/vue';
import { computed } from 'vue';
import { describeFilter, stagesOf } from '../../src-shared/filter/stages.ts';
import { basisOf } from '../../src-shared/verification/quantize.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { UiButton, UiField, UiNumber, UiSection } from '../kit/index.ts';
import { runCommand } from '../state/commands.ts';
import { useLayout } from '../state/layout.ts';

const design = useDesignStore();
const layout = useLayout();
const stage = useStageStore();
const basis = computed(() => !stage.inCascade && design.spec && basisOf(design.spec)?.given);

const designed = computed(
  () => design.result && stagesOf(design.result).find(({ source }) => source === stage.index),
);

function setSampleRate(rate: number | undefined): void {
  if (design.exact && (rate ?? 1) > 0) design.adopt({ ...design.exact, sampleRate: rate ?? null });
}
</script>

<!-- Stands in for the form when the filter has no specification of its own. -->
<template>
  <UiSection v-if="stage.inCascade" title="Given coefficients">
    <p v-if="designed" class="muted">{{ describeFilter(designed.filter) }}.</p>
    <UiButton :icon="Import" @click="layout.stageDialog = 'replace'">Replace this stage…</UiButton>
  </UiSection>
  <UiSection v-else-if="basis" title="Moved roots">
    <p class="muted">
      This filter's poles and zeros were edited. It is still measured against the specification that it came
      from.
    </p>
    <UiButton :icon="Undo2" @click="design.edit(basis)">Back to the specification</UiButton>
  </UiSection>
  <UiSection v-else title="Given coefficients">
    <p class="muted">
      This filter has no specification. Study it, move its roots, or run a signal through it.
    </p>
    <UiField label="Sample rate" help="Left empty, the filter applies to a signal of any rate.">
      <UiNumber
        lazy
        unit="Hz"
        placeholder="any"
        :model-value="design.result?.sampleRate ?? undefined"
        @update:model-value="setSampleRate"
      />
    </UiField>
    <UiButton :icon="Import" @click="runCommand('design/import')">Import other coefficients…</UiButton>
  </UiSection>
</template>
