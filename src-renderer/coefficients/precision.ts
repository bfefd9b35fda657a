import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { Precision } from '../../src-shared/filter/rounding.ts';

/** The precision that the coefficient table previews. */
export const usePrecision = defineStore('precision', () => {
  const kind = ref<'float64' | Precision['kind']>('float64');
  const bits = ref<number | undefined>(16);
  const fractionalBits = ref<number>();
  const precision = computed((): Precision | null => {
    if (kind.value === 'fixed')
      return { kind: 'fixed', bits: bits.value ?? 16, fractionalBits: fractionalBits.value };
    return kind.value === 'float32' ? { kind: 'float32' } : null;
  });
  return { kind, bits, fractionalBits, precision };
});
