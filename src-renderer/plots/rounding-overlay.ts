import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { useDesignStore } from '../design/store.ts';
import { detailsOf } from '../../src-shared/filter/details.ts';

/** The plainly rounded taps of a fixed-point design, for drawing beside the optimized ones. */
export const useRoundingOverlay = defineStore('rounding-overlay', () => {
  const design = useDesignStore();
  const wanted = ref(true);
  const rounded = computed((): DesignResult | undefined => {
    const taps = design.exact && detailsOf(design.exact.report).roundedTaps;
    return design.exact && Array.isArray(taps) ? { ...design.exact, b: taps, stages: undefined } : undefined;
  });
  return {
    wanted,
    available: computed(() => rounded.value !== undefined),
    shown: computed(() => (wanted.value ? rounded.value : undefined)),
  };
});
