<script setup lang="ts">
import type { ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { UiField, UiNumber } from '../kit/index.ts';

type WordLengths = Pick<ArithmeticOptions, 'bits' | 'fractionalBits' | 'dataBits'>;

const { hidesDataWidth = false } = defineProps<{
  given: WordLengths;
  /** What an empty field came to. */
  used?: WordLengths;
  layout: 'stacked' | 'inline';
  hidesDataWidth?: boolean;
}>();
defineEmits<{ change: [changes: WordLengths] }>();

const FIELDS = [
  { name: 'bits', label: 'Word length', help: 'The bits of a coefficient, with the sign bit' },
  {
    name: 'fractionalBits',
    label: 'Fraction length',
    help: 'The bits of a coefficient after the binary point. Left empty, the most that fit each stage.',
  },
  { name: 'dataBits', label: 'Data width', help: 'The bits of an input or output sample, with the sign bit' },
] as const;
</script>

<template>
  <UiField
    v-for="{ name, label, help } in hidesDataWidth ? FIELDS.slice(0, -1) : FIELDS"
    :key="name"
    :label="label"
    :help="help"
    :layout="layout"
  >
    <UiNumber
      :class="layout"
      :model-value="given[name]"
      :step="1"
      :placeholder="String(used?.[name] ?? 'auto')"
      @update:model-value="$emit('change', { [name]: $event })"
    />
  </UiField>
</template>

<style scoped>
.inline {
  width: 48px;
}
</style>
