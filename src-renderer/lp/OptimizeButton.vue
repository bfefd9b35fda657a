<script setup lang="ts">
import { Sparkles } from '@lucide/vue';
import { computed } from 'vue';
import { isCascade } from '../../src-shared/filter/stages.ts';
import { fixedPointObstacle, fixedPointSpec } from '../../src-shared/redesign/fixed-point.ts';
import { useDesignStore } from '../design/store.ts';
import { UiButton } from '../kit/index.ts';
import { useLayout } from '../state/layout.ts';

const { goal } = defineProps<{ goal: keyof typeof GOALS }>();
const emit = defineEmits<{ started: [] }>();

const design = useDesignStore();
const fractionLength = computed(() => design.result?.report.rounding?.fractionalBits);

const applies = computed(() => {
  if (!design.exact || isCascade(design.exact)) return false;
  if (goal === 'error') return fractionLength.value !== undefined;
  return goal === 'bits' || !(design.exact.sos || design.exact.a);
});

const obstacle = computed(() => {
  if (!design.exact) return undefined;
  const { meetsSpec, bands } = design.exact.report;
  const lacksLimits = {
    error: undefined,
    bits:
      meetsSpec === null &&
      'This design has no limits, so choose a fixed-point arithmetic and optimize for it.',
    adders:
      (meetsSpec === null || bands.some(({ wanted }) => wanted === null)) &&
      'The search stays within the limits, so every band needs one.',
  };
  return fixedPointObstacle(design.exact) ?? (lacksLimits[goal] || undefined);
});

function optimize(): void {
  if (!design.exact) return;
  if (goal === 'error') design.edit(fixedPointSpec(design.exact, fractionLength.value));
  else
    design.edit({
      ...fixedPointSpec(design.exact),
      ...(goal === 'adders' && { fewestAdders: true }),
      // Without a word length, fixed point takes the shortest that holds the coefficients.
      arithmetic: { precision: 'fixed', dataBits: design.result?.report.rounding?.dataBits },
    });
  useLayout().showTab('response');
  emit('started');
}
</script>

<script lang="ts">
const GOALS = {
  error: {
    label: 'Optimize',
    help: 'Find the best coefficients with this fraction length, in place of rounding each',
  },
  bits: {
    label: 'Fewest bits',
    help: 'Find the fewest fractional bits that meet the limits, and the best coefficients with them',
  },
  adders: {
    label: 'Fewest adders',
    help: 'Redesign with the taps that meet the limits and are cheapest in multiplierless hardware',
  },
};
</script>

<template>
  <UiButton
    v-if="applies"
    :icon="Sparkles"
    :disabled="Boolean(obstacle)"
    :title="obstacle ?? GOALS[goal].help"
    @click="optimize"
  >
    {{ GOALS[goal].label }}
  </UiButton>
</template>
