<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from '@lucide/vue';

const ICONS = { info: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };
const { tone = 'info' } = defineProps<{ tone?: keyof typeof ICONS }>();
</script>

<template>
  <div class="notice" :class="`notice-${tone}`" :role="tone === 'bad' ? 'alert' : 'status'">
    <component :is="ICONS[tone]" class="mark" aria-hidden="true" />
    <div class="stack grow">
      <p><slot /></p>
      <div v-if="$slots.actions" class="row wrap"><slot name="actions" /></div>
    </div>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  flex: none;
  gap: 7px;
  padding: 7px 9px;
  border-radius: var(--radius);
  background: var(--soft, var(--accent-soft));
  font-size: 12px;
  overflow-wrap: anywhere;
  white-space: pre-line;
  user-select: text;
}

.mark {
  margin-top: 1px;
  color: var(--tone, var(--accent));
}

.notice-good {
  --tone: var(--good);
  --soft: var(--good-soft);
}

.notice-warn {
  --tone: var(--warn);
  --soft: var(--warn-soft);
}

.notice-bad {
  --tone: var(--bad);
  --soft: var(--bad-soft);
}
</style>
