<script setup lang="ts">
import { Sparkles } from '@lucide/vue';
import { computed } from 'vue';
import { isCascade } from '../../src-shared/filter/stages.ts';
import { fixedPointObstacle, fixedPointSpec } from '../../src-shared/redesign/fixed-point.ts';
import { useDesignStore } from '../design/store.ts';
import { UiButton } from '../kit/index.ts';
import { useLayout } from '../state/layout.ts';

/** Without `bits`, the fewest that meet the limits are sought. */
const { bits } = defineProps<{ bits?: number }>();

const design = useDesignStore();

const obstacle = computed(() => {
  const { exact: result } = design;
  if (!result) return 'There is no filter yet.';
  const unlimited = bits === undefined && result.report.meetsSpec === null;
  return (
    fixedPointObstacle(result) ??
    (unlimited
      ? 'This design has no limits, so choose a fixed-point arithmetic and optimize for it.'
      : undefined)
  );
});

const purpose = computed(() =>
  bits === undefined
    ? 'Find the fewest fractional bits that meet the limits, and the best coefficients with them'
    : `Find the best coefficients with ${bits} fractional bits, in place of rounding each`,
);

function optimize(): void {
  if (!design.exact) return;
  const spec = fixedPointSpec(design.exact, bits);
  // Without a word length, fixed point takes the shortest that holds the coefficients.
  const fewest = { precision: 'fixed', dataBits: design.result?.report.rounding?.dataBits };
  design.edit(bits === undefined ? { ...spec, arithmetic: fewest } : spec);
  useLayout().showTab('response');
}
</script>

<template>
  <UiButton
    v-if="design.exact && !isCascade(design.exact)"
    :icon="Sparkles"
    :disabled="Boolean(obstacle)"
    :title="obstacle ?? purpose"
    @click="optimize"
  >
    {{ bits === undefined ? 'Fewest bits' : 'Optimize' }}
  </UiButton>
</template>
