<script setup lang="ts">
import { Ellipsis } from '@lucide/vue';
import { UiButton, UiMenu, type MenuItem } from '../kit/index.ts';

defineProps<{ name: string; tip: string; current: boolean; menu: MenuItem[] }>();
defineEmits<{ open: []; rename: [] }>();

function openMenu(event: MouseEvent): void {
  (event.currentTarget as HTMLElement).querySelector<HTMLElement>('.more')?.click();
}
</script>

<template>
  <li class="list-row" @contextmenu.prevent="openMenu">
    <button
      type="button"
      class="item"
      :aria-current="current"
      :title="tip"
      @click="$emit('open')"
      @dblclick="$emit('rename')"
      @keydown.f2="$emit('rename')"
    >
      <slot />
    </button>
    <UiMenu :items="menu">
      <UiButton class="more" :icon="Ellipsis" :label="`Actions for ${name}`" />
    </UiMenu>
  </li>
</template>

<style scoped>
.list-row {
  position: relative;
  display: flex;
  align-items: center;
}

.item {
  height: 100%;
  padding: 2px 6px;
}

.list-row .more {
  position: absolute;
  right: 0;
  opacity: 0;
}

.list-row:is(:hover, :has(:focus-visible, [aria-expanded='true'])) .more {
  opacity: 1;
}

.list-row:is(:hover, :has(:focus-visible, [aria-expanded='true'])) .item {
  padding-right: var(--control);
}
</style>
