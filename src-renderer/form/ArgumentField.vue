<script setup lang="ts">
import { computed } from 'vue';
import type { ErrorInfo } from '../../src-shared/errors.ts';
import type { WindowSpec } from '../../src-shared/numeric/windows.ts';
import { argumentOf } from '../../src-shared/spec/names.ts';
import { displayName } from '../../src-shared/specification.ts';
import { hertzRateOf } from '../design/sample-rate.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { UiField, UiNumber, UiSelect } from '../kit/index.ts';
import type { Form } from './form.ts';
import RepairList from './RepairList.vue';
import { withBandCount, withChoice } from './switching.ts';
import type { Vector } from './vector-text.ts';
import VectorInput from './VectorInput.vue';
import WindowInput from './WindowInput.vue';

const { form, name, error } = defineProps<{ form: Form; name: string; error: ErrorInfo | null }>();
const design = useDesignStore();
const stage = useStageStore();

const entry = computed(() => argumentOf(form.response, name));
const value = computed(() => stage.spec?.[name]);
const required = computed(() => form.required.includes(name));
const ownError = computed(() => (error?.field === name ? error : undefined));
const isVector = computed(() => entry.value.type === 'vector' || entry.value.type === 'complexVector');
const isTable = computed(() => isVector.value && /frequencies|amplitudes|response|filter$/i.test(name));
const inHertz = computed(() => hertzRateOf(stage.spec ?? {}) !== undefined);
const unit = computed(() =>
  entry.value.unit === 'frequency' ? (inHertz.value ? 'Hz' : '× π') : entry.value.unit,
);
const placeholder = computed(() =>
  [entry.value.default ?? (required.value ? 'needed' : 'not set')].flat().join(' '),
);

const choices = computed(() => [
  ...(entry.value.default === undefined
    ? [{ value: '', label: required.value ? 'Choose' : 'Automatic' }]
    : []),
  ...(entry.value.choices ?? []).map((choice) => ({
    value: choice,
    label: entry.value.choiceNames?.[choice][0] ?? displayName(choice).replace('Matlab', 'MATLAB'),
  })),
]);
const choice = computed(() => {
  const given = String(value.value ?? entry.value.default ?? '').toLowerCase();
  return choices.value.find((item) => item.value.toLowerCase() === given)?.value ?? '';
});
const vector = computed(() => {
  if (Array.isArray(value.value)) return value.value as Vector;
  return typeof value.value === 'number' ? [value.value] : undefined;
});

/** A choice that is back at its default leaves the call, which stays short. */
function pick(picked: string | boolean): void {
  const unset = picked === '' || (!required.value && picked === entry.value.default);
  if (stage.spec) stage.edit(withChoice(stage.spec, name, unset ? undefined : picked));
}

function set(next: unknown): void {
  const single = Array.isArray(next) && next.length === 1 && typeof next[0] === 'number' && isVector.value;
  stage.change({ [name]: single ? next[0] : next });
}

function setBandCount(count: number): void {
  if (stage.spec) stage.edit(withBandCount(form, stage.spec, count));
}

/** A band is added by splitting the last, so one at a time. */
const bandCounts = computed(() =>
  Array.from({ length: Math.min(entry.value.max ?? 1, Number(value.value ?? 1) + 1) }, (_, index) => ({
    value: index + 1,
    label: String(index + 1),
  })),
);
</script>

<template>
  <UiField
    :label="isVector && unit ? `${entry.label} (${unit})`.replace(') (', ', ') : entry.label"
    :help="`${displayName(name)}: ${entry.help}`"
    :error="ownError?.message"
    :layout="isTable ? 'stacked' : 'row'"
  >
    <template #default="{ control }">
      <UiSelect
        v-if="name === 'numBands'"
        :model-value="Number(value)"
        :choices="bandCounts"
        @update:model-value="setBandCount"
      />
      <UiSelect
        v-else-if="entry.type === 'choice'"
        :model-value="choice"
        :choices="choices"
        @update:model-value="pick"
      />
      <input
        v-else-if="entry.type === 'flag'"
        v-bind="control"
        class="flag"
        type="checkbox"
        :checked="Boolean(value ?? entry.default)"
        @change="pick(($event.target as HTMLInputElement).checked)"
      />
      <WindowInput
        v-else-if="entry.type === 'window'"
        :entry="entry"
        :model-value="value as WindowSpec"
        @update:model-value="set"
      />
      <VectorInput
        v-else-if="isVector"
        :model-value="vector"
        :required="required"
        :placeholder="placeholder"
        @update:model-value="set"
      />
      <UiNumber
        v-else
        :model-value="typeof value === 'number' ? value : undefined"
        :unit="unit"
        :step="entry.type === 'integer' ? 1 : undefined"
        :required="required"
        :placeholder="placeholder"
        @update:model-value="set"
      />
    </template>
    <template #repairs><RepairList :repairs="ownError?.repairs" @choose="design.edit" /></template>
  </UiField>
</template>

<style scoped>
.flag {
  justify-self: start;
  margin: 5px 0;
}
</style>
