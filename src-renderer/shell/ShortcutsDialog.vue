<script setup lang="ts">
import { COMMANDS, type CommandId } from '../../src-shared/commands.ts';
import { UiDialog } from '../kit/index.ts';
import { shortcutOf } from '../state/commands.ts';

const open = defineModel<boolean>('open', { required: true });

const LISTS: Record<string, string[][]> = {
  Commands: (Object.keys(COMMANDS) as CommandId[])
    .filter((id) => shortcutOf(id))
    .map((id) => [COMMANDS[id].label.replace('…', ''), shortcutOf(id)]),
  'Plots and fields': [
    ['Zoom', 'Wheel, drag a box, + and −'],
    ['Zoom vertically', 'Shift+Wheel, ↑ and ↓'],
    ['Pan', 'Shift+Drag, Shift+Arrows'],
    ['Reset the zoom', 'Double-click, 0'],
    ['Move the cursor', 'Point, ← and →'],
    ['Pin a cursor, to read differences', 'Click'],
    ['Change an edge or a limit', 'Drag the mask'],
    ['Step a number', '↑ and ↓, ten steps with Shift'],
    ['Type a number', '4.8k, 1e3, 0,5'],
    ['Select or move a stage', '↑ and ↓, with Alt to move'],
    ['Rename, bypass or delete a stage', 'F2, B, Del'],
    ['Move an equalizer band', 'Drag, Arrows'],
    ['Set its Q', 'Wheel, Page Up and Down'],
    ['Add, switch or delete a band', 'Enter, Space, Del'],
    ['Read a script from the clipboard', 'Paste outside a field'],
  ],
};
</script>

<template>
  <UiDialog v-model:open="open" title="Shortcuts and gestures" :width="800">
    <div class="lists" tabindex="0" role="group" aria-label="Shortcuts">
      <table v-for="(rows, title) in LISTS" :key="title" class="table">
        <thead>
          <tr>
            <th colspan="2">{{ title }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="[action, keys] in rows" :key="action">
            <td>{{ action }}</td>
            <td class="number muted">{{ keys }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </UiDialog>
</template>

<style scoped>
.lists {
  display: flex;
  align-items: flex-start;
  gap: 20px;
  outline: none;
}
</style>
