<script setup lang="ts" generic="Value extends string | number">
import { RadioGroupItem, RadioGroupRoot } from 'reka-ui';
import type { Choice } from './field.ts';

defineProps<{ label: string; choices: readonly Choice<Value>[] }>();
const model = defineModel<Value>({ required: true });
</script>

<template>
  <RadioGroupRoot v-model="model" class="segmented" orientation="horizontal" :aria-label="label">
    <RadioGroupItem v-for="item in choices" :key="item.value" :value="item.value" :disabled="item.disabled">
      {{ item.label }}
    </RadioGroupItem>
  </RadioGroupRoot>
</template>

<style scoped>
.segmented {
  display: inline-flex;
  flex: none;
  height: var(--control);
  padding: 2px;
  border-radius: 6px;
  background: light-dark(#e9ecf0, #111317);
}

.segmented :deep(button) {
  flex: auto;
  padding: 0 8px;
  border: 0;
  border-radius: 4px;
  background: none;
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
}

.segmented :deep(button:enabled:hover) {
  color: var(--text);
}

.segmented :deep(button[aria-checked='true']) {
  background: light-dark(#ffffff, #333a45);
  box-shadow: 0 1px 2px #00000026;
  color: var(--text);
}
</style>
