<script setup lang="ts">
import { ArrowUpToLine, Plus } from '@lucide/vue';
import { computed, nextTick, useTemplateRef } from 'vue';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import RepairList from '../form/RepairList.vue';
import { UiButton, UiField, UiNumber, UiSection } from '../kit/index.ts';
import BandRow from './BandRow.vue';
import { frequencyRange } from './drawing.ts';
import { freeFrequency } from './editing.ts';
import { useEqualizer } from './store.ts';

const design = useDesignStore();
const stage = useStageStore();
const store = useEqualizer();
const list = useTemplateRef('list');

const error = computed(() => {
  const found = stage.displayedError;
  const match = /^bands(?:\[(\d+)\]\.?(.*))?$/.exec(found?.field ?? '');
  return found && match ? { ...found, index: Number(match[1]), bandField: match[2] } : undefined;
});

async function focusSelected(selector: string): Promise<void> {
  await nextTick();
  list.value?.children[store.selected ?? 0]?.querySelector<HTMLElement>(selector)?.focus();
}

function add(): Promise<void> {
  store.addBand(freeFrequency(store.validBands, frequencyRange(store.validBands, store.sampleRate)), 0);
  return focusSelected('input');
}

function remove(index: number): Promise<void> {
  store.removeBand(index);
  return focusSelected('.more');
}
</script>

<template>
  <UiSection :title="store.isFitted ? 'Fitted bands' : 'Bands'">
    <template #actions>
      <UiButton look="quiet" class="muted" :icon="Plus" :disabled="!store.canAdd" @click="add"
        >Add band</UiButton
      >
    </template>
    <div v-if="store.equalizer.bands.length > 0" class="bands">
      <div class="head muted small" aria-hidden="true">
        <span /><span>Type</span><span>{{ store.sampleRate === 2 ? '× π' : 'Hz' }}</span
        ><span>dB</span><span>Q</span>
      </div>
      <ul ref="list" aria-label="Equalizer bands">
        <BandRow
          v-for="(band, index) in store.equalizer.bands"
          :key="index"
          :band="band"
          :index="index"
          :bad-field="error?.index === index ? error.bandField : undefined"
          @remove="remove(index)"
        />
      </ul>
    </div>
    <p v-else class="muted">{{ store.isFitting ? 'Fitting…' : 'No bands yet.' }}</p>
    <template v-if="error">
      <p class="bad small" role="alert">{{ design.displayedError?.message }}</p>
      <RepairList :repairs="error.repairs" @choose="design.edit" />
    </template>
    <UiField
      label="Preamp"
      class="preamp"
      help="The gain before the bands."
      :error="stage.displayedError?.field === 'preampDb' ? stage.displayedError.message : undefined"
    >
      <div class="row">
        <UiNumber
          class="grow"
          unit="dB"
          placeholder="0"
          :step="0.5"
          :model-value="store.equalizer.preampDb"
          @update:model-value="store.change({ preampDb: $event ?? 0 })"
        />
        <UiButton
          :icon="ArrowUpToLine"
          title="Set the preamp so that the highest gain is 0 dB"
          :disabled="store.isFitted"
          @click="store.normalizePeak"
          >Peak at 0 dB</UiButton
        >
      </div>
    </UiField>
  </UiSection>
</template>

<style scoped>
.bands {
  margin: 0 -9px 0 -7px;
  font-size: 12px;
  --control: 24px;
}

ul {
  margin: 0;
  padding: 0;
}

.head,
.bands :deep(li) {
  display: grid;
  grid-template-columns: 20px minmax(0, 67fr) minmax(0, 55fr) minmax(0, 49fr) minmax(0, 56fr) 18px;
  align-items: start;
  gap: 2px;
  padding: 1px 0 1px 3px;
}

.head span {
  padding: 0 4px;
}

.head span:nth-child(n + 3) {
  text-align: right;
}

.preamp {
  --field-width: 76%;
}
</style>
