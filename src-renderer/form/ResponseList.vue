<script setup lang="ts">
import { Search } from '@lucide/vue';
import {
  ListboxContent,
  ListboxFilter,
  ListboxGroup,
  ListboxGroupLabel,
  ListboxItem,
  ListboxRoot,
} from 'reka-ui';
import { computed, useId } from 'vue';
import { RESPONSE_MENU, type MenuEntry } from '../../src-shared/spec/catalog/menu.ts';
import { search } from './search.ts';

/** `current` is the title that is marked. */
const { current = undefined } = defineProps<{ current?: string; autoFocus?: boolean }>();
const emit = defineEmits<{ choose: [entry: MenuEntry] }>();
const query = defineModel<string>('query', { default: '' });

const GROUPS = RESPONSE_MENU.map(({ title, entries }) => ({
  title,
  entries: entries.filter(({ onlyInSearch }) => !onlyInSearch),
}));
/** The name in calls is a search word too. */
const ENTRIES = RESPONSE_MENU.flatMap(({ entries }) => entries).map((entry) => ({
  ...entry,
  keywords: `${entry.keywords} ${entry.response.name}`,
}));

const id = useId();
const found = computed(() => (query.value.trim() ? search(ENTRIES, query.value) : undefined));
</script>

<!-- The responses by purpose, under a search field. The slot stands between the two. -->
<template>
  <ListboxRoot class="responses stack" :model-value="current" selection-behavior="replace" highlight-on-hover>
    <label class="search input row">
      <Search class="muted" aria-hidden="true" />
      <ListboxFilter
        v-model="query"
        class="grow"
        role="combobox"
        aria-label="Search responses"
        aria-autocomplete="list"
        :aria-expanded="found?.length !== 0"
        :aria-controls="id"
        :auto-focus="autoFocus"
        placeholder="Search: hum, EQ, crossover, decimate, A-weighting…"
      />
    </label>
    <slot />
    <p v-if="found?.length === 0" class="none muted" role="status">No response matches “{{ query }}”.</p>
    <ListboxContent v-else :id="id" class="list" aria-label="Responses">
      <template v-if="found">
        <ListboxItem
          v-for="entry in found"
          :key="entry.title"
          class="item result"
          :value="entry.title"
          :aria-label="entry.title"
          :aria-description="entry.summary"
          @select="emit('choose', entry)"
        >
          <span>{{ entry.title }}</span>
          <span class="muted">{{ entry.summary }}</span>
        </ListboxItem>
      </template>
      <div v-else class="groups">
        <ListboxGroup v-for="{ title, entries } in GROUPS" :key="title" class="group">
          <ListboxGroupLabel class="heading">{{ title }}</ListboxGroupLabel>
          <ListboxItem
            v-for="entry in entries"
            :key="entry.title"
            class="item"
            :value="entry.title"
            :title="entry.summary"
            @select="emit('choose', entry)"
            >{{ entry.title }}</ListboxItem
          >
        </ListboxGroup>
      </div>
    </ListboxContent>
  </ListboxRoot>
</template>

<style scoped>
.search {
  flex: none;
  height: 32px;
}

.search:focus-within {
  outline: 2px solid var(--accent);
  outline-offset: -1px;
}

.search :deep(input) {
  padding: 0;
  border: 0;
  outline: none;
  background: none;
}

.list {
  min-height: 0;
  overflow: auto;
}

.groups {
  columns: 205px 4;
  column-gap: var(--gap);
}

.group {
  padding-bottom: var(--gap);
  break-inside: avoid;
}

.heading,
.none {
  padding: 4px var(--gap);
}

.list :deep(.item) {
  min-height: 24px;
}

.list :deep(.item[aria-selected='true']) {
  color: var(--accent);
  font-weight: 600;
}

.responses:focus-within :deep(.item[data-highlighted]) {
  background: var(--accent-soft);
}

.responses:not(:focus-within) :deep(.item:not(:hover)) {
  background: none;
}

.list :deep(.result) {
  display: grid;
  grid-template-columns: 215px minmax(0, 1fr);
  align-items: baseline;
  padding-block: 4px;
}

.result .muted {
  font-weight: 400;
}
</style>
