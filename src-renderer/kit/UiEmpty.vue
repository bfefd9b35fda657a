<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string }>();
</script>

<template>
  <div class="empty">
    <component :is="icon" class="picture" :stroke-width="1.3" aria-hidden="true" />
    <p class="title">{{ title }}</p>
    <p class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row wrap"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 6px;
  max-width: 440px;
  margin: auto;
  padding: 24px;
  text-align: center;
}

.empty .picture {
  width: 34px;
  height: 34px;
  color: var(--muted);
}

.title {
  font-size: var(--text-large);
  font-weight: 600;
}

.row {
  justify-content: center;
  margin-top: var(--gap);
}
</style>
