<script setup lang="ts">
import { computed } from 'vue';
import type { ErrorInfo } from '../../src-shared/errors.ts';
import type { TargetTable } from '../../src-shared/target/read-target.ts';
import { XyPlot } from '../chart/index.ts';
import { formatCount, UiButton, UiNotice } from '../kit/index.ts';
import type { Preview } from './preview.ts';

const { error } = defineProps<{
  table: TargetTable | undefined;
  preview: Preview | undefined;
  error: ErrorInfo | null;
}>();
defineEmits<{ columns: [columns: string] }>();

const columnFixes = computed(
  () => error?.fixes?.filter(({ options }) => Array.isArray(options.columns)) ?? [],
);
</script>

<!-- How a table was read: its plot and what was assumed, or its error. -->
<template>
  <div class="preview">
    <XyPlot v-if="preview" v-bind="preview" />
    <UiNotice v-else-if="error" class="error" tone="bad">
      {{ error.message }}
      <template v-if="columnFixes.length > 0" #actions>
        <UiButton
          v-for="{ label, options } in columnFixes"
          :key="label"
          @click="$emit('columns', String(options.columns))"
          >{{ label }}</UiButton
        >
      </template>
    </UiNotice>
    <p v-else class="muted">The curve shows here once the table can be read.</p>
  </div>
  <UiNotice v-if="table" :tone="table.notes.length > 0 ? 'info' : 'good'">
    {{ formatCount(table.points.length, 'point') }}. {{ table.notes.join(' ') }}
  </UiNotice>
</template>

<style scoped>
.preview {
  display: flex;
  flex: none;
  flex-direction: column;
  justify-content: center;
  height: clamp(160px, 23vh, 300px);
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}

.error {
  margin: var(--pad);
}

.preview > p {
  text-align: center;
}
</style>
