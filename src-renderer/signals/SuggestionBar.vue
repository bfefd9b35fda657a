<script setup lang="ts">
import { Lightbulb, Plus } from '@lucide/vue';
import { useDesignStore } from '../design/store.ts';
import { UiButton } from '../kit/index.ts';
import { useRecording } from './recording.ts';

const design = useDesignStore();
const recording = useRecording();
</script>

<template>
  <ul v-if="recording.suggestions.length > 0" class="suggestions" aria-label="Suggestions">
    <li v-for="suggestion in recording.suggestions" :key="suggestion.reason" class="row">
      <Lightbulb class="mark" aria-hidden="true" />
      <span class="reason grow" :title="suggestion.reason">{{ suggestion.reason }}</span>
      <UiButton
        :icon="Plus"
        :disabled="design.busy"
        @click="recording.addStage(suggestion.spec, suggestion.title)"
        >{{ suggestion.title }}</UiButton
      >
    </li>
  </ul>
</template>

<style scoped>
.suggestions {
  flex: none;
  max-height: 112px;
  margin: var(--gap) var(--pad) 0;
  padding: 2px 4px 2px 9px;
  overflow-y: auto;
  border-radius: var(--radius);
  background: var(--accent-soft);
  font-size: 12px;
}

li {
  padding: 2px 0;
}

.reason {
  display: -webkit-box;
  overflow: hidden;
  line-height: 1.3;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}

.mark {
  color: var(--accent);
}
</style>
