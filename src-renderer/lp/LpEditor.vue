<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { toRef } from 'vue';
import { entriesOf, ITEM_TYPE_NAMES, ITEM_TYPES } from '../../src-shared/spec/lp/item-types.ts';
import type { ItemType, ListName } from '../../src-shared/spec/lp/items.ts';
import RepairList from '../form/RepairList.vue';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { UiButton, UiField, UiMenu, UiNotice, UiNumber, UiSection, type MenuItem } from '../kit/index.ts';
import { addItem } from './editing.ts';
import ItemCard from './ItemCard.vue';

const LISTS = [
  {
    list: 'objectives',
    title: 'Objectives',
    noun: 'an objective',
    empty: 'None: the constraints are met with the largest margin.',
  },
  { list: 'constraints', title: 'Constraints', noun: 'a constraint', empty: 'None. Add what must hold.' },
] as const;
/** The menu draws a line above each of these. */
const FIRST_OF_KIND: ItemType[] = ['limit', 'coefficientBounds', 'nonzeroTaps'];

const design = useDesignStore();
const stage = useStageStore();
const error = toRef(stage, 'displayedError');

function menuFor(list: ListName): MenuItem[] {
  const types = ITEM_TYPE_NAMES.filter((type) => list === 'constraints' || ITEM_TYPES[type].limitField);
  return types.map((type) => ({
    label: ITEM_TYPES[type].title,
    hint: ITEM_TYPES[type].summary,
    separated: FIRST_OF_KIND.includes(type),
    run: () => stage.spec && stage.change(addItem(stage.spec, list, type, stage.result?.order ?? 0)),
  }));
}

function setTimeLimit(seconds: number | undefined): void {
  design.timeLimit = seconds !== undefined && seconds > 0 ? seconds : undefined;
  if (design.spec && !(design.current && design.exact?.report.optimal)) design.edit(design.spec);
}
</script>

<template>
  <UiSection v-for="{ list, title, noun, empty } in LISTS" :key="list" :title="title">
    <template #actions>
      <UiMenu :items="menuFor(list)">
        <UiButton look="quiet" :icon="Plus" :label="`Add ${noun}`">Add</UiButton>
      </UiMenu>
    </template>
    <ItemCard
      v-for="(entry, index) in entriesOf(stage.spec?.[list])"
      :key="`${index} of ${entriesOf(stage.spec?.[list]).length}`"
      :list="list"
      :index="index"
      :entry="entry"
      :error="error"
    />
    <UiNotice v-if="error?.field === list" tone="bad">
      {{ error.message }}
      <template v-if="error.repairs?.length" #actions>
        <RepairList :repairs="error.repairs" @choose="design.edit" />
      </template>
    </UiNotice>
    <p v-else-if="entriesOf(stage.spec?.[list]).length === 0" class="muted small">{{ empty }}</p>
  </UiSection>
  <UiSection title="Solver">
    <UiField label="Time limit" help="After this long, the best filter so far is kept.">
      <UiNumber
        lazy
        unit="s"
        placeholder="30"
        :model-value="design.timeLimit"
        @update:model-value="setTimeLimit"
      />
    </UiField>
  </UiSection>
</template>
