<script setup lang="ts">
import { ChartSpline, Folder, History } from '@lucide/vue';
import type { FoundItem } from '../../src-shared/projects/records.ts';

defineProps<{ item: FoundItem }>();
const ICONS = { project: Folder, design: ChartSpline, revision: History };
</script>

<template>
  <component :is="ICONS[item.kind]" class="muted" aria-hidden="true" />
  <span class="grow lines" :title="`${item.title}\n${item.within}`.trim()">
    <span class="truncate">{{ item.title }}</span>
    <span class="truncate muted small">{{ item.within || 'Project' }}</span>
  </span>
</template>

<style scoped>
.lines {
  display: grid;
  padding: 2px 0;
}
</style>
