<script setup lang="ts">
import { ClipboardPaste, Plus } from '@lucide/vue';
import type { MenuEntry } from '../../src-shared/spec/catalog/menu.ts';
import { LIMITS } from '../../src-shared/spec/limits.ts';
import { useStageStore } from '../design/stage-store.ts';
import ResponseMenu from '../form/ResponseMenu.vue';
import { menuSpec } from '../form/switching.ts';
import { UiButton } from '../kit/index.ts';
import { useLayout } from '../state/layout.ts';

const stage = useStageStore();

function add(entry: MenuEntry): void {
  stage.add((rate) => ({ spec: menuSpec(entry, rate) }));
}

function paste(closeMenu: () => void): void {
  closeMenu();
  useLayout().stageDialog = 'add';
}
</script>

<template>
  <ResponseMenu @choose="add">
    <UiButton
      look="quiet"
      class="muted"
      :icon="Plus"
      title="Add a filter in series"
      :disabled="stage.items.length >= LIMITS.stages"
      >Add stage</UiButton
    >
    <template #footer="{ close }">
      <div class="row">
        <UiButton :icon="ClipboardPaste" @click="paste(close)">From a call or coefficients…</UiButton>
      </div>
    </template>
  </ResponseMenu>
</template>
