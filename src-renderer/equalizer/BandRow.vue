<script setup lang="ts">
import { EllipsisVertical } from '@lucide/vue';
import { computed } from 'vue';
import {
  BAND_TYPES,
  isEnabled,
  WIDTH_FIELDS,
  type EqualizerBand,
  type EqualizerBandType,
  type WidthField,
} from '../../src-shared/equalizer/bands.ts';
import { UiButton, UiMenu, UiNumber, UiSelect, type MenuItem } from '../kit/index.ts';
import { widthFieldOf, withEnabled, withType, withWidth, withWidthField } from './editing.ts';
import { useEqualizer } from './store.ts';

/** `badField` is the band's field that has an error. */
const {
  band,
  index,
  badField = undefined,
} = defineProps<{ band: EqualizerBand; index: number; badField?: string }>();
const emit = defineEmits<{ remove: [] }>();
const store = useEqualizer();

const TYPES = Object.entries(BAND_TYPES).map(([value, { label }]) => ({
  value: value as EqualizerBandType,
  label,
}));
const WIDTHS: Record<WidthField, { name: string; unit?: string; menu: string }> = {
  q: { name: 'Q', menu: 'Width as Q' },
  bandwidth: { name: 'bandwidth', unit: 'oct', menu: 'Width in octaves' },
  slope: { name: 'slope', unit: 'S', menu: 'Width as a shelf slope' },
};

const name = computed(() => `Band ${index + 1}`);
const type = computed(() => (Object.hasOwn(BAND_TYPES, band.type) ? BAND_TYPES[band.type] : undefined));
const widthField = computed(() => widthFieldOf(band));

function set(edited: EqualizerBand): void {
  store.setBand(index, edited);
}

const actions = computed((): MenuItem[] => [
  ...WIDTH_FIELDS.map((field) => ({
    label: WIDTHS[field].menu,
    hint: field === widthField.value ? '✓' : undefined,
    disabled: field === 'slope' && !type.value?.hasSlope,
    run: () => set(withWidthField(band, field, store.sampleRate)),
  })),
  { label: 'Delete', separated: true, movesFocus: true, run: () => emit('remove') },
]);

function numberIn(value: unknown): number | undefined {
  return typeof value === 'number' ? value : undefined;
}
</script>

<template>
  <li
    class="band"
    :class="{ selected: index === store.selected, off: !isEnabled(band) }"
    @focusin="store.selected = index"
  >
    <button
      class="switch"
      role="switch"
      :aria-checked="isEnabled(band)"
      :aria-label="name"
      :title="isEnabled(band) ? 'Switch off' : 'Switch on'"
      @click="set(withEnabled(band, !isEnabled(band)))"
    >
      {{ index + 1 }}
    </button>
    <UiSelect
      :class="{ invalid: badField === 'type' }"
      :label="`${name} type`"
      :model-value="band.type"
      :choices="TYPES"
      @update:model-value="set(withType(band, $event))"
    />
    <UiNumber
      required
      :class="{ invalid: badField === 'frequency' }"
      :label="`${name} frequency`"
      :model-value="numberIn(band.frequency)"
      @update:model-value="$event !== undefined && set({ ...band, frequency: $event })"
    />
    <UiNumber
      v-if="type?.hasGain"
      required
      :class="{ invalid: badField === 'gainDb' }"
      :label="`${name} gain`"
      :step="0.5"
      :model-value="numberIn(band.gainDb)"
      @update:model-value="$event !== undefined && set({ ...band, gainDb: $event })"
    />
    <span v-else />
    <UiNumber
      required
      :class="{ invalid: badField === widthField }"
      :label="`${name} ${WIDTHS[widthField].name}`"
      :unit="WIDTHS[widthField].unit"
      placeholder="0.707"
      :model-value="numberIn(band[widthField])"
      @update:model-value="$event !== undefined && set(withWidth(band, widthField, $event))"
    />
    <UiMenu :items="actions" align="end">
      <UiButton class="more" :icon="EllipsisVertical" :label="`Actions for band ${index + 1}`" />
    </UiMenu>
  </li>
</template>

<style scoped>
.band {
  border-radius: var(--radius);
}

.selected {
  background: var(--accent-soft);
}

.switch {
  width: 19px;
  height: 19px;
  margin-top: 2px;
  padding: 0;
  border: 1.5px solid;
  border-radius: 50%;
  background: var(--surface);
  color: var(--accent);
  font-size: 10px;
  font-weight: 600;
  line-height: 1;
}

.switch:focus-visible {
  outline-offset: 1px;
}

.off .switch {
  border-style: dashed;
}

.off,
.off .switch {
  color: var(--muted);
}

.band :deep(.input) {
  gap: 2px;
  padding: 0 3px;
  border-color: var(--line);
  background: var(--field);
}

.band :deep(input) {
  text-align: right;
}

.band :deep(.invalid .input),
.band .invalid {
  border-color: var(--bad);
}

.band .more {
  width: 100%;
}
</style>
