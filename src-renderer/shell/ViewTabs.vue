<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';
import { computed, defineAsyncComponent, nextTick, watch } from 'vue';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { shortcutOf, useCommand } from '../state/commands.ts';
import { useLayout } from '../state/layout.ts';
import { TABS } from './tabs.ts';

const ListenControls = defineAsyncComponent(() => import('../signals/ListenControls.vue'));

const layout = useLayout();
const stage = useStageStore();
const tabs = computed(() => TABS.filter(({ name }) => name !== 'equalizer' || stage.isEqualizer));
for (const { name } of TABS)
  useCommand(`view/${name}`, () => tabs.value.some((tab) => tab.name === name) && layout.showTab(name));

/** An equalizer opens on its own view, in place of the response. */
function followDesign(): void {
  if (layout.tab === 'response' || layout.tab === 'equalizer')
    layout.tab = stage.isEqualizer ? 'equalizer' : 'response';
}
watch(() => stage.isEqualizer, followDesign);
useDesignStore().onBegin(() => nextTick(followDesign));
</script>

<!-- Focus alone selects no tab: a closing dialog gives it back to the old one, after it has shown another. -->
<template>
  <TabsRoot v-model="layout.tab" activation-mode="manual" class="view views">
    <div class="head row">
      <TabsList class="tabs" aria-label="Views">
        <TabsTrigger
          v-for="{ name, title } in tabs"
          :key="name"
          :value="name"
          :title="shortcutOf(`view/${name}`)"
          @keyup.left.right.home.end="layout.tab = name"
        >
          {{ title }}
        </TabsTrigger>
      </TabsList>
      <ListenControls
        v-if="layout.tab === 'equalizer' || (layout.isListening && layout.tab !== 'signal')"
        compact
      />
    </div>
    <TabsContent v-for="{ name, view } in tabs" :key="name" :value="name" class="grow">
      <component :is="view" />
    </TabsContent>
  </TabsRoot>
</template>

<style scoped>
.views {
  background: var(--surface);
}

.head {
  flex: none;
  justify-content: space-between;
  gap: 0;
  height: 36px;
  padding: 0 6px 0 2px;
  border-bottom: 1px solid var(--line);
  container-type: inline-size;
}

.tabs {
  display: flex;
  align-self: stretch;
}

.tabs :deep(button) {
  margin-bottom: -1px;
  padding: 2px min(10px, 1.3cqw) 0;
  border: 0;
  border-bottom: 2px solid transparent;
  background: none;
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
}

.tabs :deep(button:hover) {
  color: var(--text);
}

.tabs :deep(button[aria-selected='true']) {
  border-color: var(--accent);
  color: var(--text);
}
</style>
