<script setup lang="ts">
import { AudioWaveform, ClipboardPaste, FolderOpen, Import } from '@lucide/vue';
import { computedAsync } from '@vueuse/core';
import { computed, ref } from 'vue';
import { request } from '../bridge.ts';
import ResponseList from '../form/ResponseList.vue';
import { search } from '../form/search.ts';
import { startDesign } from '../form/start-design.ts';
import { UiButton } from '../kit/index.ts';
import { runCommand } from '../state/commands.ts';
import { openFiles } from '../state/files.ts';
import { EXAMPLES } from './examples.ts';
import { openExample } from './opening.ts';
import sketches from './sketches.json';

const SKETCHES: Record<string, string> = sketches;
const query = ref('');
const isSearching = computed(() => query.value.trim() !== '');
const searchable = EXAMPLES.map((example) => ({ ...example, title: example.name }));
const examples = computed(() => (isSearching.value ? search(searchable, query.value) : EXAMPLES));
const recent = computedAsync(() => request('files/recent'), []);
</script>

<template>
  <div class="start">
    <div class="page stack">
      <ResponseList v-model:query="query" class="sections" @choose="startDesign">
        <div v-if="!isSearching" class="recording card row">
          <AudioWaveform class="mark" aria-hidden="true" />
          <div class="grow">
            <h2>Start from a recording</h2>
            <p class="muted">
              Drop an audio or data file here. Tapwright looks for hum, drift and noise, and offers the filter
              for each.
            </p>
          </div>
          <UiButton look="primary" :icon="FolderOpen" @click="runCommand('file/open')">Open a file…</UiButton>
        </div>

        <h2 v-if="examples.length > 0">Worked examples</h2>
        <div v-if="examples.length > 0" class="examples">
          <button
            v-for="example in examples"
            :key="example.name"
            class="example card"
            @click="openExample(example)"
          >
            <svg class="sketch" viewBox="0 0 240 110" preserveAspectRatio="none" aria-hidden="true">
              <path :d="SKETCHES[example.name]" />
            </svg>
            <strong>{{ example.name }}</strong>
            <span class="muted">{{ example.summary }}</span>
          </button>
        </div>

        <div class="row wrap">
          <h2 class="grow">New design</h2>
          <UiButton :icon="ClipboardPaste" @click="runCommand('design/paste')">Paste a script…</UiButton>
          <UiButton :icon="Import" @click="runCommand('design/import')">Import coefficients…</UiButton>
        </div>
      </ResponseList>

      <template v-if="recent.length > 0 && !isSearching">
        <h2>Recent files</h2>
        <div class="recent links row wrap card">
          <button
            v-for="file in recent"
            :key="file.id"
            class="item"
            :title="`In ${file.folder}`"
            @click="openFiles([file])"
          >
            <span class="truncate">{{ file.name }}</span>
          </button>
        </div>
      </template>
    </div>
  </div>
</template>

<style scoped>
.start {
  overflow: auto;
}

.page {
  gap: var(--pad);
  max-width: 1180px;
  margin: auto;
  padding: clamp(14px, 4vh - 14px, 56px) 28px;
}

h2 {
  font-size: var(--text-large);
  font-weight: 600;
}

.recording {
  gap: var(--pad);
  padding: var(--pad);
}

.mark {
  width: 24px;
  height: 24px;
  color: var(--accent);
}

.examples {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: var(--pad);
}

.example {
  display: flex;
  flex-direction: column;
  gap: 3px;
  padding: 0 var(--pad) var(--pad);
  overflow: hidden;
  text-align: left;
}

.example:hover {
  border-color: var(--accent);
}

.example strong {
  font-weight: 600;
}

.sketch {
  width: calc(100% + 2 * var(--pad));
  height: clamp(40px, 12vh - 44px, 100px);
  margin: 0 calc(-1 * var(--pad)) var(--gap);
  border-bottom: 1px solid var(--line);
}

.sketch path {
  fill: var(--accent-soft);
  stroke: var(--accent);
  stroke-width: 1.3;
  stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}

.sections {
  gap: var(--pad);
}

.sections :deep([role='listbox']) {
  padding: var(--gap);
  border: 1px solid var(--line);
  border-radius: 7px;
  background: var(--surface);
}

.links {
  gap: 0 2px;
}

.links .item {
  width: auto;
  max-width: 280px;
}

.recent {
  padding: 4px;
}
</style>
