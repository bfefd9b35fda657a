<script setup lang="ts">
import { Check, Minus, TriangleAlert, X } from '@lucide/vue';
import { computed } from 'vue';
import { verdictOf, type VerdictSummary } from '../../src-shared/projects/changes.ts';

const { of } = defineProps<{ of?: VerdictSummary | null }>();

const look = computed(() => {
  if (of?.stable === false) return { icon: TriangleAlert, tone: 'bad' };
  if ((of?.peaks || of?.poorArithmetic) && of.meetsSpec !== false)
    return { icon: TriangleAlert, tone: 'warn' };
  if (!of || of.meetsSpec === null) return { icon: Minus, tone: 'muted' };
  return of.meetsSpec ? { icon: Check, tone: 'good' } : { icon: X, tone: 'bad' };
});
</script>

<template>
  <span class="row mark" :class="look.tone" role="img" :aria-label="of ? verdictOf(of) : 'empty'">
    <component :is="look.icon" aria-hidden="true" />
  </span>
</template>

<style scoped>
.mark {
  flex: none;
}
</style>
