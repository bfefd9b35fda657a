<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <section class="section">
    <div class="section-head row">
      <h2 class="heading grow truncate">{{ title }}</h2>
      <slot name="actions" />
    </div>
    <slot />
  </section>
</template>

<style scoped>
.section {
  display: flex;
  flex-direction: column;
  gap: 5px;
  min-width: 0;
  padding: 5px var(--pad) 11px;
  border-bottom: 1px solid var(--line);
}

.section-head {
  gap: 2px;
  min-height: var(--control);
  margin: 0 -5px -3px 0;
}
</style>
