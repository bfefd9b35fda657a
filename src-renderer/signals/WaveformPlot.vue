<script setup lang="ts">
import { Rows3 } from '@lucide/vue';
import { computed, watchEffect } from 'vue';
import type { ChannelName } from '../../src-shared/signal/info.ts';
import type { ChannelWaveforms, SignalView } from '../../src-shared/signal/view.ts';
import { rangeOf, XyPlot, type Axis, type PlotPoint } from '../chart/index.ts';
import { UiButton, UiSegmented, UiSelect, type Choice } from '../kit/index.ts';
import { timeAxis, waveformTraces } from './figures.ts';
import { channelAxis, inRow, type WaveformKind } from './stacked.ts';
import { useSignals } from './store.ts';

const { view, channels, busy, playhead } = defineProps<{
  /** `waveforms` is there for stacked channels, and for what was removed. */
  view: SignalView & { waveforms?: ChannelWaveforms[] };
  channels: ChannelName[];
  busy: boolean;
  playhead: number | null;
}>();

const signals = useSignals();

const channel = computed(() => channels.find(({ column }) => column === signals.column) ?? channels[0]);
const channelChoices = computed(() =>
  channels.map(({ name, column }) => {
    const isUnique = channels.filter((other) => other.name === name).length === 1;
    return { value: column, label: isUnique ? name : `${name} (${column})` };
  }),
);
const sides = computed((): Choice<typeof signals.waveform>[] => [
  { value: 'both', label: 'Both' },
  { value: 'before', label: 'Before' },
  { value: 'after', label: 'After' },
  { value: 'removed', label: 'Removed', disabled: view.output !== undefined },
  ...(view.difference ? [{ value: 'difference' as const, label: 'Difference' }] : []),
]);

watchEffect(() => {
  if (view.after && !view.difference && signals.waveform === 'difference') signals.waveform = 'both';
});

const rows = computed(
  (): ChannelWaveforms[] =>
    view.waveforms ?? [
      {
        column: channel.value.column,
        before: view.before.envelope,
        after: view.after?.envelope,
        difference: view.difference?.envelope,
      },
    ],
);
const isStacked = computed(() => rows.value.length > 1);
const kinds = computed((): WaveformKind[] => {
  const { waveform } = signals;
  return waveform !== 'both' && rows.value[0][waveform] ? [waveform] : ['before', 'after'];
});
const isAligned = computed(() => Boolean(signals.options.zeroPhase || signals.options.compensateDelay));

const traces = computed(() =>
  rows.value.flatMap((row, index) => {
    const own = waveformTraces(
      view,
      isStacked.value ? inRow(row, kinds.value, index) : row,
      kinds.value,
      isAligned.value,
    );
    // A row's values are positions, which the cursor must not read as amplitudes.
    return isStacked.value
      ? own.map((trace) => ({
          ...trace,
          name: index === 0 ? trace.name : undefined,
          low: trace.low ?? trace.y,
        }))
      : own;
  }),
);
const vertical = computed((): Axis => {
  if (isStacked.value)
    return channelAxis(
      rows.value.flatMap(({ column }) => channels.find((one) => one.column === column) ?? []),
    );
  const drawn = traces.value.flatMap(({ y, low = [] }) => [y, low]);
  // A constant signal is shown with zero in range, so that round-off is not magnified.
  const isConstant = drawn.every((values) => Array.from(values).every((value) => value === drawn[0][0]));
  const range = isConstant ? rangeOf([...drawn, [0, drawn[0]?.[0] || 1]]) : rangeOf(drawn);
  return { label: 'Amplitude', unit: channel.value.unit, range };
});
const selectedRow = computed(() =>
  isStacked.value ? rows.value.findIndex(({ column }) => column === channel.value.column) : -1,
);

function pickRow({ y }: PlotPoint): void {
  const row = isStacked.value ? rows.value[Math.round(-y) + 0] : undefined;
  if (row) signals.column = row.column;
}
</script>

<template>
  <XyPlot
    v-model:x-zoom="signals.times"
    :class="{ stacked: rows.length > 3 }"
    title="Waveform"
    :x="timeAxis(view)"
    :y="vertical"
    :traces="traces"
    :busy="busy"
    @pick="pickRow"
  >
    <template v-if="channels.length > 1" #title>
      <UiSelect
        class="channel"
        label="Channel"
        :model-value="channel.column"
        :choices="channelChoices"
        @update:model-value="signals.column = $event"
      />
      <UiButton
        :icon="Rows3"
        label="Show all channels"
        :pressed="isStacked"
        @click="signals.isStacked = !isStacked"
      />
    </template>
    <template v-if="view.after" #tools
      ><UiSegmented v-model="signals.waveform" label="Waveforms shown" :choices="sides"
    /></template>
    <template #overlay="{ frame }">
      <path
        v-if="selectedRow >= 0"
        class="selected"
        :d="`M${frame.x.pixels[0]} ${frame.y.pixel(0.5 - selectedRow)}V${frame.y.pixel(-0.5 - selectedRow)}`"
      />
      <path
        v-if="playhead !== null && frame.x.shows(playhead)"
        class="playhead"
        :d="`M${frame.x.pixel(playhead)} ${frame.y.pixels[0]}V${frame.y.pixels[1]}`"
      />
    </template>
  </XyPlot>
</template>

<style scoped>
.plot.stacked {
  flex-grow: 1.4;
}

.channel {
  max-width: 150px;
}

.selected {
  stroke: var(--text);
  stroke-width: 3;
}

.playhead {
  stroke: var(--warn);
  stroke-width: 1.5;
  pointer-events: none;
}
</style>
