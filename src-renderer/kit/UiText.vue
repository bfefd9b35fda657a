<script setup lang="ts">
import { useControl } from './field.ts';

const props = defineProps<{ label?: string; /** More than one makes it a box for code. */ rows?: number }>();
const model = defineModel<string>({ required: true });
const control = useControl(() => props.label);
</script>

<template>
  <textarea v-if="rows && rows > 1" v-bind="control" v-model="model" class="input" :rows="rows" />
  <input v-else v-bind="control" v-model="model" class="input" autocomplete="off" />
</template>
