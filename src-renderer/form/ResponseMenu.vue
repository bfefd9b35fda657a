<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';
import { defineAsyncComponent, ref } from 'vue';
import type { MenuEntry } from '../../src-shared/spec/catalog/menu.ts';

const ResponseList = defineAsyncComponent(() => import('./ResponseList.vue'));

const { current = undefined } = defineProps<{ current?: string }>();
const emit = defineEmits<{ choose: [entry: MenuEntry] }>();
const open = ref(false);
const query = ref('');

function setOpen(value: boolean): void {
  open.value = value;
  query.value = '';
}

/** Typing on the button starts a search. */
function openByKey(event: KeyboardEvent): void {
  const isLetter = /^\w$/.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
  if (!isLetter && event.key !== 'ArrowDown') return;
  event.preventDefault();
  open.value = true;
  if (isLetter) query.value += event.key;
}

function choose(entry: MenuEntry): void {
  setOpen(false);
  emit('choose', entry);
}
</script>

<!-- Opens the list of responses from the button in its slot. -->
<template>
  <PopoverRoot :open="open" @update:open="setOpen">
    <PopoverTrigger as-child @keydown="openByKey"><slot /></PopoverTrigger>
    <PopoverPortal>
      <PopoverContent
        class="response-menu floating stack"
        align="start"
        :side-offset="4"
        :collision-padding="8"
        @open-auto-focus.prevent
      >
        <ResponseList v-model:query="query" class="grow" auto-focus :current="current" @choose="choose" />
        <slot name="footer" :close="() => setOpen(false)" />
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style>
.response-menu {
  width: 700px;
  max-height: var(--reka-popover-content-available-height);
  padding: var(--gap);
}
</style>
