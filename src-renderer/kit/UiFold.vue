<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';

/** `count` is the number of fields behind it that are set. */
defineProps<{ label: string; count: number }>();
const open = defineModel<boolean>({ required: true });
</script>

<!-- Shows or hides the fields that follow it. -->
<template>
  <button class="fold item muted" :aria-expanded="open" @click="open = !open">
    <ChevronRight aria-hidden="true" />{{ label }}<template v-if="count > 0"> ({{ count }} set)</template>
  </button>
</template>

<style scoped>
.fold {
  gap: 2px;
  margin: 0 0 -4px -4px;
  padding: 0;
}

.fold[aria-expanded='true'] svg {
  rotate: 90deg;
}
</style>
