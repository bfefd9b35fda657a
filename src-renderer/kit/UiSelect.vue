<script setup lang="ts" generic="Value">
import { computed } from 'vue';
import { useControl, type Choice } from './field.ts';

const props = defineProps<{ choices: readonly Choice<Value>[]; label?: string }>();
const model = defineModel<Value>({ required: true });
const control = useControl(() => props.label);

const groups = computed(() => {
  const names = [...new Set(props.choices.map(({ group }) => group))];
  return names.map((name) => ({ name, members: props.choices.filter(({ group }) => group === name) }));
});
</script>

<template>
  <select v-bind="control" v-model="model" class="input select">
    <template v-for="{ name, members } in groups" :key="name">
      <optgroup v-if="name" :label="name">
        <option v-for="item in members" :key="item.label" :value="item.value" :disabled="item.disabled">
          {{ item.label }}
        </option>
      </optgroup>
      <template v-else>
        <option v-for="item in members" :key="item.label" :value="item.value" :disabled="item.disabled">
          {{ item.label }}
        </option>
      </template>
    </template>
  </select>
</template>
