<script setup lang="ts">
import type { Component } from 'vue';

const { pressed = null } = defineProps<{
  icon?: Component;
  /** The name and tooltip of a button that shows only an icon. */
  label?: string;
  look?: 'primary' | 'quiet' | 'danger';
  /** Makes it a toggle. */
  pressed?: boolean | null;
}>();
</script>

<template>
  <button
    type="button"
    class="button"
    :class="[look ?? ($slots.default ? 'plain' : 'quiet'), { square: !$slots.default }]"
    :aria-label="label"
    :title="label"
    :aria-pressed="pressed ?? undefined"
  >
    <component :is="icon" v-if="icon" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control);
  padding: 0 9px;
  border: 1px solid transparent;
  border-radius: var(--radius);
  background: none;
  font-weight: 500;
  white-space: nowrap;
}

.square {
  width: var(--control);
  padding: 0;
  color: var(--muted);
}

.plain,
.danger {
  border-color: var(--line-strong);
  background: var(--raised);
}

.danger {
  color: var(--bad);
}

.primary {
  background: var(--accent);
  color: var(--on-accent);
}

.primary:focus-visible {
  outline-offset: 1px;
}

.button:enabled:hover {
  background-image: linear-gradient(var(--hover), var(--hover));
}

.button[aria-pressed='true'] {
  background-color: var(--accent-soft);
  color: var(--accent);
}
</style>
