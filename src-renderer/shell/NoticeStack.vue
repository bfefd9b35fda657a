<script setup lang="ts">
import { X } from '@lucide/vue';
import { UiButton, UiNotice } from '../kit/index.ts';
import { dismiss, notices, type Notice } from '../kit/notices.ts';

async function act(notice: Notice): Promise<void> {
  dismiss(notice);
  await notice.action?.run();
}
</script>

<template>
  <section class="notices stack" aria-label="Messages" aria-live="polite">
    <div v-for="notice in notices" :key="notice.message" class="floating row">
      <UiNotice class="text" :tone="notice.tone">{{ notice.message }}</UiNotice>
      <UiButton v-if="notice.action" @click="act(notice)">{{ notice.action.label }}</UiButton>
      <UiButton :icon="X" label="Dismiss" @click="dismiss(notice)" />
    </div>
  </section>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 40;
  right: var(--pad);
  bottom: 42px;
  align-items: flex-end;
  max-width: 480px;
  pointer-events: none;
}

/* A dialog's buttons can reach the corner, so the newest notice stands above the dialog instead. */
body:has(> .dialog) .notices {
  inset: 6px 0 auto;
  align-items: center;
  margin: auto;
}

body:has(> .dialog) .floating:not(:last-child) {
  display: none;
}

.floating {
  gap: 4px;
  padding: 3px 6px 3px 3px;
  pointer-events: auto;
}

.floating .text {
  flex: 1;
  background: none;
}
</style>
