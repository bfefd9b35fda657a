<script setup lang="ts">
import { Copy, GitCompareArrows, Layers, Pencil, Trash2 } from '@lucide/vue';
import type { DesignSummary } from '../../src-shared/projects/records.ts';
import { useDesignStore } from '../design/store.ts';
import { formatCount, type MenuItem } from '../kit/index.ts';
import { useProjectActions } from './actions.ts';
import ListRow from './ListRow.vue';
import { useProjects } from './store.ts';
import VerdictMark from './VerdictMark.vue';

const projects = useProjects();
const actions = useProjectActions();
const design = useDesignStore();

function menuOf(item: DesignSummary): MenuItem[] {
  const { id, name, latest } = item;
  const beside: MenuItem[] =
    latest && id !== projects.current?.id && design.result
      ? [
          {
            label: 'Compare with the open design…',
            icon: GitCompareArrows,
            run: () => (actions.comparing = latest),
          },
          {
            label: actions.isOverlaid(latest) ? 'Remove from the plots' : 'Overlay on the plots',
            icon: Layers,
            run: () => actions.toggleOverlay(latest, name),
          },
        ]
      : [];
  return [
    { label: 'Name and note…', icon: Pencil, hint: 'F2', run: () => actions.edit('design', item) },
    { label: 'Duplicate', icon: Copy, run: () => actions.duplicate('design', id) },
    ...beside,
    {
      label: 'Delete',
      icon: Trash2,
      separated: true,
      run: () => actions.remove({ kind: 'design', id }, `“${name}”`),
    },
  ];
}
</script>

<template>
  <ul aria-label="Designs">
    <ListRow
      v-for="item in projects.designs"
      :key="item.id"
      :name="item.name"
      :tip="[item.name, formatCount(item.revisions, 'revision'), item.note].join('\n').trim()"
      :current="item.id === projects.current?.id"
      :menu="menuOf(item)"
      @open="projects.open(item.projectId, item.id)"
      @rename="actions.edit('design', item)"
    >
      <VerdictMark :of="item.latest" />
      <span class="grow truncate">{{ item.name }}</span>
    </ListRow>
    <li v-if="!projects.current && design.spec" class="item draft" aria-current="true">
      <VerdictMark />
      <span class="grow truncate">{{ design.name || 'Untitled' }}</span>
    </li>
    <li v-else-if="projects.designs.length === 0" class="item draft muted">No designs yet</li>
  </ul>
</template>

<style scoped>
.draft {
  padding: 2px 6px;
  font-style: italic;
  pointer-events: none;
}
</style>
