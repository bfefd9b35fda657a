<script setup lang="ts">
import { RadioGroupItem, RadioGroupRoot } from 'reka-ui';
import {
  EXPORT_FORMATS,
  FORMAT_NAMES,
  formatObstacle,
  type ExportFormat,
} from '../../src-shared/export/formats.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';

defineProps<{ result: DesignResult; stage?: number }>();
const format = defineModel<ExportFormat>({ required: true });

const LISTED: Record<string, string[]> = {
  Code: ['c', 'cmsis', 'python', 'matlab'],
  Hardware: ['verilog-rtl', 'vhdl-rtl', 'verilog', 'vhdl', 'coe'],
  Audio: ['wav', 'sox', 'ffmpeg', 'apo', 'minidsp', 'camilladsp'],
};
const GROUPS = {
  ...LISTED,
  Data: FORMAT_NAMES.filter((name) => !Object.values(LISTED).flat().includes(name)),
} as Record<string, ExportFormat[]>;
</script>

<!-- A format that cannot hold the design can still be chosen, to learn why and what to use instead. -->
<template>
  <RadioGroupRoot v-model="format" class="formats" aria-label="Format">
    <template v-for="(names, group) in GROUPS" :key="group">
      <p class="heading" aria-hidden="true">{{ group }}</p>
      <RadioGroupItem
        v-for="name in names"
        :key="name"
        class="item"
        :class="{ unfit: formatObstacle(name, result, stage) }"
        :value="name"
        :title="formatObstacle(name, result, stage) ?? EXPORT_FORMATS[name].summary"
      >
        <span class="title grow truncate">{{ EXPORT_FORMATS[name].title }}</span>
        <span class="muted small" aria-hidden="true">.{{ EXPORT_FORMATS[name].extension }}</span>
      </RadioGroupItem>
    </template>
  </RadioGroupRoot>
</template>

<style scoped>
.formats {
  overflow: auto;
}

.heading {
  padding: 0 var(--gap) 1px;
}

.item + .heading {
  margin-top: 7px;
}

.formats .item {
  min-height: 21px;
  padding-block: 0;
  outline-offset: -2px;
}

.formats .item[aria-checked='true'] {
  background: var(--accent-soft);
  font-weight: 500;
}

.unfit .title {
  color: var(--muted);
  font-style: italic;
}
</style>
