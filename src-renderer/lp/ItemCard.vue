<script setup lang="ts">
import { ArrowDownUp, ArrowUp, X } from '@lucide/vue';
import { computed } from 'vue';
import type { ErrorInfo } from '../../src-shared/errors.ts';
import { canonicalItem, ITEM_TYPES } from '../../src-shared/spec/lp/item-types.ts';
import type { ListName } from '../../src-shared/spec/lp/items.ts';
import { fieldOf, labelOf } from '../../src-shared/spec/lp/model.ts';
import type { Spec } from '../../src-shared/specification.ts';
import RepairList from '../form/RepairList.vue';
import type { Changes } from '../design/paths.ts';
import { hertzRateOf } from '../design/sample-rate.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { UiButton, UiField } from '../kit/index.ts';
import { convertItem, raiseItem, removeItem, replaceItem } from './editing.ts';
import ItemInput from './ItemInput.vue';

const { list, index, entry, error } = defineProps<{
  list: ListName;
  index: number;
  entry: unknown;
  error: ErrorInfo | null;
}>();

const design = useDesignStore();
const stage = useStageStore();
const item = computed(() => canonicalItem(entry));
const kind = computed(() => item.value && ITEM_TYPES[item.value.type]);
const label = computed(() => labelOf({ list, index }));
const name = computed(() => label.value.toLowerCase());
const inHertz = computed(() => hertzRateOf(stage.spec ?? {}) !== undefined);

const fields = computed(() =>
  Object.entries(kind.value?.fields ?? {}).filter(
    ([field]) => list === 'constraints' || field !== kind.value?.limitField,
  ),
);

/** The part of the error's path below this entry; `undefined` when the error lies elsewhere. */
const errorPath = computed(() => {
  const path = fieldOf({ list, index });
  return error?.field?.startsWith(path) ? error.field.slice(path.length + 1) : undefined;
});
/** The card already names the item, so the short message is enough. */
const errorText = computed(() => error?.shortMessage ?? error?.message);
const errorAtCard = computed(
  () =>
    error?.kind === 'input' &&
    errorPath.value !== undefined &&
    fields.value.every(([field]) => field !== errorPath.value),
);

function apply(action: (spec: Spec) => Changes): void {
  if (stage.spec) stage.change(action(stage.spec));
}

function set(field: string, value: unknown): void {
  const edited = canonicalItem({ ...item.value, [field]: value });
  if (edited) apply((spec) => replaceItem(spec, list, index, edited));
}

function convert(): void {
  const converted = item.value;
  const report = design.current ? stage.result?.report : undefined;
  if (converted) apply((spec) => convertItem(spec, list, index, converted, report));
}
</script>

<template>
  <div
    class="entry card stack"
    :class="{ invalid: errorPath !== undefined }"
    role="group"
    :aria-label="label"
  >
    <div class="head row">
      <span class="place muted" aria-hidden="true">{{ index + 1 }}</span>
      <strong class="grow truncate" :title="kind?.summary">{{ kind?.title ?? 'Unknown type' }}</strong>
      <UiButton
        v-if="list === 'objectives' && index > 0"
        :icon="ArrowUp"
        :label="`Move ${name} up: earlier objectives come first`"
        @click="apply((spec) => raiseItem(spec, list, index))"
      />
      <UiButton
        v-if="kind?.limitField"
        :icon="ArrowDownUp"
        :label="`Turn ${name} into ${list === 'objectives' ? 'a constraint' : 'an objective'}`"
        @click="convert"
      />
      <UiButton :icon="X" :label="`Remove ${name}`" @click="apply((spec) => removeItem(spec, list, index))" />
    </div>
    <UiField
      v-for="[field, description] in fields"
      :key="`${item?.type} ${field}`"
      :label="
        description.input === 'frequencies' && inHertz ? `${description.label} (Hz)` : description.label
      "
      :help="description.help"
      :error="errorPath === field ? errorText : undefined"
    >
      <ItemInput :field="description" :model-value="item?.[field]" @update:model-value="set(field, $event)" />
      <template #repairs><RepairList :repairs="error?.repairs" @choose="design.edit" /></template>
    </UiField>
    <p v-if="fields.length === 0 && kind" class="muted small">{{ kind.summary }}, minimized.</p>
    <template v-if="errorAtCard">
      <p class="errorText bad" role="alert">{{ errorText }}</p>
      <RepairList :repairs="error?.repairs" @choose="design.edit" />
    </template>
  </div>
</template>

<style scoped>
.entry {
  gap: 4px;
  padding: 2px var(--gap) var(--gap);
  --field-width: 55%;
}

.invalid {
  border-color: var(--bad);
}

.head {
  gap: 0;
  margin-right: -6px;
}

.place {
  min-width: 14px;
  padding-right: 4px;
  font-variant-numeric: tabular-nums;
}

.errorText {
  font-size: 11.5px;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
