<script setup lang="ts">
import { ChevronDown, X } from '@lucide/vue';
import { computed } from 'vue';
import type { SignalDescription } from '../../src-shared/signal/info.ts';
import { request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import {
  UiButton,
  UiCheck,
  UiDialog,
  UiField,
  UiMenu,
  UiNumber,
  UiSelect,
  type Choice,
} from '../kit/index.ts';
import { useProjects } from '../projects/store.ts';
import { useSignals, type WindowOptions } from './store.ts';

const { description } = defineProps<{ description: SignalDescription | null }>();
const open = defineModel<boolean>('open', { required: true });

const MISSING: Choice<WindowOptions['missing']>[] = [
  { value: undefined, label: 'Stop and tell me' },
  { value: 'interpolate', label: 'Interpolate across the gaps' },
  { value: 'split', label: 'Split: filter each stretch alone' },
];
const FORMATS: Choice<'wav' | 'csv' | undefined>[] = [
  { value: undefined, label: 'As the input' },
  { value: 'wav', label: 'WAV' },
  { value: 'csv', label: 'CSV' },
];

const signals = useSignals();
const design = useDesignStore();
const projects = useProjects();

const isWav = computed(() => (signals.format ?? description?.format) === 'wav');
const ownEncoding = computed(() => description?.wav?.encoding.replace('ima-adpcm', 'pcm16') ?? 'float64');
const isInteger = computed(
  () => isWav.value && (signals.options.encoding ?? ownEncoding.value).startsWith('pcm'),
);
const encodings = computed((): Choice<WindowOptions['encoding']>[] => [
  { value: undefined, label: `Automatic (${ownEncoding.value})` },
  { value: 'pcm16', label: '16-bit integer' },
  { value: 'pcm24', label: '24-bit integer' },
  { value: 'pcm32', label: '32-bit integer' },
  { value: 'float32', label: '32-bit float' },
  { value: 'float64', label: '64-bit float' },
]);
const hasCascade = computed(() => ['cascadeFilter', 'period'].some((name) => name in (design.spec ?? {})));
const others = computed(() =>
  projects.designs.flatMap(({ name, latest }) =>
    latest ? [{ label: name, run: () => follow(name, latest.id) }] : [],
  ),
);

async function follow(name: string, id: number): Promise<void> {
  const { result } = await request('projects/readRevision', { id });
  signals.followers = [...signals.followers, { name, result }];
}

/** Drops the settings that the new kind of output has no use for. */
function setOutput(format: 'wav' | 'csv' | undefined, encoding: WindowOptions['encoding']): void {
  signals.format = format;
  signals.change({ encoding: isWav.value ? encoding : undefined });
  if (!isInteger.value) signals.change({ dither: undefined });
}
</script>

<template>
  <UiDialog
    v-model:open="open"
    title="Signal options"
    description="What happens before the filter, after it, and on saving."
    :width="480"
  >
    <template v-if="signals.file">
      <h2 class="heading">Before the filter</h2>
      <UiField label="Missing values">
        <UiSelect
          :model-value="signals.options.missing"
          :choices="MISSING"
          @update:model-value="signals.change({ missing: $event })"
        />
      </UiField>
      <UiField label="Resample to" help="Converts to this even rate first. Uneven time steps need it.">
        <UiNumber
          lazy
          unit="Hz"
          placeholder="no change"
          :model-value="signals.options.resample"
          @update:model-value="signals.change({ resample: $event })"
        />
      </UiField>
    </template>

    <h2 class="heading">After the filter</h2>
    <UiCheck
      v-if="hasCascade || signals.options.cascade"
      label="Include the design's cascade filter and period"
      :model-value="signals.options.cascade ?? false"
      @update:model-value="signals.change({ cascade: $event })"
    />
    <div v-for="({ name }, index) in signals.followers" :key="index" class="row">
      <span class="grow truncate">Then {{ name }}</span>
      <UiButton
        :icon="X"
        :label="`Remove ${name}`"
        @click="signals.followers = signals.followers.toSpliced(index, 1)"
      />
    </div>
    <div class="row">
      <UiMenu :items="others">
        <UiButton :disabled="others.length === 0"
          >Add a design in series <ChevronDown aria-hidden="true"
        /></UiButton>
      </UiMenu>
    </div>

    <h2 class="heading">On saving</h2>
    <UiField label="Format">
      <UiSelect
        :model-value="signals.format"
        :choices="FORMATS"
        @update:model-value="setOutput($event, signals.options.encoding)"
      />
    </UiField>
    <UiField v-if="isWav" label="Encoding">
      <UiSelect
        :model-value="signals.options.encoding"
        :choices="encodings"
        @update:model-value="setOutput(signals.format, $event)"
      />
    </UiField>
    <UiField label="Normalise to" help="Scales the peak to this level. 0 dB is full scale, or a value of 1.">
      <UiNumber
        lazy
        unit="dB"
        placeholder="no change"
        :step="1"
        :model-value="signals.options.normalize"
        @update:model-value="signals.change({ normalize: $event })"
      />
    </UiField>
    <UiCheck
      v-if="isInteger"
      label="Dither"
      :model-value="signals.options.dither ?? false"
      @update:model-value="signals.change({ dither: $event })"
    />
    <UiCheck
      v-if="signals.files.length > 1"
      v-model="signals.continuous"
      label="One recording: each file goes on from the one before"
    />
    <template #actions><UiButton look="primary" @click="open = false">Done</UiButton></template>
  </UiDialog>
</template>

<style scoped>
.heading:not(:first-child) {
  margin-top: var(--gap);
}
</style>
