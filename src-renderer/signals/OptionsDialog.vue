<script setup lang="ts">
import { computed } from 'vue';
import { defaultEncodingOf } from '../../src-shared/signal/encoding.ts';
import { formatOfExtension, OUTPUT_EXTENSIONS, SIGNAL_FORMATS } from '../../src-shared/signal/formats.ts';
import type { SignalDescription } from '../../src-shared/signal/info.ts';
import {
  OPTIONS,
  WINDOW_OPTIONS,
  type BatchOptions,
  type OptionControl,
  type WindowOption,
} from '../../src-shared/signal/options.ts';
import { useDesignStore } from '../design/store.ts';
import { UiButton, UiCheck, UiDialog, UiField, UiSelect, type Choice } from '../kit/index.ts';
import CopyCommandButton from './CopyCommandButton.vue';
import OptionField from './OptionField.vue';
import { useSignals } from './store.ts';

const { description } = defineProps<{ description: SignalDescription | null }>();
const open = defineModel<boolean>('open', { required: true });

const FORMATS: Choice<BatchOptions['format']>[] = [
  { value: undefined, label: 'As the input' },
  ...Object.values(SIGNAL_FORMATS).map(({ title }, index) => ({
    value: OUTPUT_EXTENSIONS[index],
    label: title,
  })),
];

const signals = useSignals();
const design = useDesignStore();

const outputFormat = computed(() =>
  signals.format ? formatOfExtension(signals.format) : description?.format,
);
const defaultEncoding = computed(() => {
  const format = outputFormat.value;
  return (
    format && (description ? defaultEncodingOf(description, format) : SIGNAL_FORMATS[format].defaultEncoding)
  );
});
const hasEncoding = computed(() => defaultEncoding.value !== undefined);
const isInteger = computed(
  () => hasEncoding.value && /^pcm/.test(signals.options.encoding ?? defaultEncoding.value ?? ''),
);
const hasFixedFilter = computed(() =>
  ['cascadeFilter', 'period'].some((name) => name in (design.spec ?? {})),
);

/** The options that do not always apply, and whether they do now. */
const applies = computed((): Partial<Record<WindowOption, boolean>> => ({
  cascade: hasFixedFilter.value || signals.options.cascade === true,
  encoding: hasEncoding.value,
  dither: isInteger.value,
  fitRange: outputFormat.value === 'edf' || outputFormat.value === 'bdf',
  fullScale: Boolean(design.result?.report.rounding?.dataBits) || 'fullScale' in signals.options,
}));

function optionsIn(section: OptionControl['section']): WindowOption[] {
  return WINDOW_OPTIONS.filter(
    (name) => OPTIONS[name].control?.section === section && (applies.value[name] ?? true),
  );
}

function dropUnusedOptions(): void {
  if (!hasEncoding.value) signals.change({ encoding: undefined });
  if (!isInteger.value) signals.change({ dither: undefined });
}

function set(name: WindowOption, value: unknown): void {
  signals.change({ [name]: value });
  dropUnusedOptions();
}

function setFormat(format: BatchOptions['format']): void {
  signals.format = format;
  dropUnusedOptions();
}
</script>

<template>
  <UiDialog
    v-model:open="open"
    title="Signal options"
    description="How the signal is prepared, and how it is saved."
    :width="480"
  >
    <template v-if="signals.file">
      <h2 class="heading">Before the filter</h2>
      <OptionField v-for="name in optionsIn('before')" :key="name" :name="name" @change="set(name, $event)" />
    </template>

    <h2 v-if="optionsIn('after').length > 0" class="heading">After the filter</h2>
    <OptionField v-for="name in optionsIn('after')" :key="name" :name="name" @change="set(name, $event)" />

    <h2 class="heading">On saving</h2>
    <UiField :label="OPTIONS.format.label">
      <UiSelect :model-value="signals.format" :choices="FORMATS" @update:model-value="setFormat" />
    </UiField>
    <OptionField
      v-for="name in optionsIn('saving')"
      :key="name"
      :name="name"
      :placeholder="name === 'encoding' ? `Automatic (${defaultEncoding})` : undefined"
      @change="set(name, $event)"
    />
    <UiCheck
      v-if="signals.files.length > 1"
      v-model="signals.continuous"
      :label="`${OPTIONS.continuous.label}: each file continues the one before`"
    />
    <template #actions
      ><CopyCommandButton /><span class="grow" /><UiButton look="primary" @click="open = false"
        >Done</UiButton
      ></template
    >
  </UiDialog>
</template>

<style scoped>
.heading:not(:first-child) {
  margin-top: var(--gap);
}
</style>
