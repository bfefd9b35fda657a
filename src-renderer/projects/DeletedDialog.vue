<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { ref, shallowRef } from 'vue';
import type { FoundItem } from '../../src-shared/projects/records.ts';
import { request } from '../bridge.ts';
import { formatCount, UiButton, UiDialog, UiEmpty } from '../kit/index.ts';
import FoundLabel from './FoundLabel.vue';
import { useProjects } from './store.ts';

const MAX_SHOWN = 200;

defineEmits<{ close: [] }>();
const projects = useProjects();
const items = shallowRef<FoundItem[]>();
const confirming = ref(false);

async function load(): Promise<void> {
  items.value = await request('projects/listDeleted');
  confirming.value = false;
}
void load();

async function restore({ kind, id }: FoundItem): Promise<void> {
  await request('projects/undeleteItem', { kind, id });
  await Promise.all([load(), projects.refresh()]);
}

async function purge(): Promise<void> {
  await request('projects/purgeDeleted');
  await load();
}
</script>

<template>
  <UiDialog
    open
    title="Deleted items"
    description="They are kept until you delete them permanently."
    @update:open="$emit('close')"
  >
    <UiEmpty v-if="items?.length === 0" :icon="Trash2" title="Nothing is deleted" />
    <div v-for="item in items?.slice(0, MAX_SHOWN)" :key="`${item.kind} ${item.id}`" class="row">
      <FoundLabel :item="item" />
      <UiButton :aria-label="`Restore ${item.title}`" @click="restore(item)">Restore</UiButton>
    </div>
    <template v-if="items?.length" #actions>
      <template v-if="confirming">
        <span class="grow"
          >Delete {{ formatCount(items.length, 'item') }} permanently? This cannot be undone.</span
        >
        <UiButton look="danger" @click="purge">Delete</UiButton>
        <UiButton @click="confirming = false">Keep</UiButton>
      </template>
      <UiButton v-else look="danger" @click="confirming = true">Delete permanently…</UiButton>
    </template>
  </UiDialog>
</template>
