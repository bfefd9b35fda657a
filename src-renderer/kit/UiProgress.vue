<script setup lang="ts">
defineProps<{
  label: string;
  /** From 0 to 1. Left out, the bar only shows that work goes on. */
  fraction?: number;
}>();
</script>

<template>
  <div
    class="progress"
    role="progressbar"
    :aria-label="label"
    :aria-valuenow="fraction === undefined ? undefined : Math.round(100 * fraction)"
  >
    <div v-if="fraction === undefined" class="bar indeterminate" />
    <div v-else class="bar" :style="{ width: `${100 * fraction}%` }" />
  </div>
</template>

<style scoped>
.progress {
  min-width: 80px;
  height: 4px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--line-strong);
}

.bar {
  height: 100%;
  background: var(--accent);
}

.indeterminate {
  width: 30%;
  animation: slide 1.2s steps(24) infinite;
}

@keyframes slide {
  from {
    translate: -100%;
  }
  to {
    translate: 340%;
  }
}
</style>
