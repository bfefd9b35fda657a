<script setup lang="ts">
import { computed } from 'vue';
import type { Fault } from '../../src-shared/errors.ts';
import type { ColumnInfo, SignalDescription } from '../../src-shared/signal/info.ts';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  SEPARATORS,
  TABLE_OPTIONS,
  TIME_UNITS,
} from '../../src-shared/signal/options.ts';
import {
  roundTo,
  UiButton,
  UiDialog,
  UiField,
  UiNotice,
  UiNumber,
  UiSelect,
  type Choice,
} from '../kit/index.ts';
import { useSignals, type WindowOption } from './store.ts';
import { inWindowTerms } from './wording.ts';

const { description, fault } = defineProps<{ description: SignalDescription | null; fault: Fault | null }>();
const open = defineModel<boolean>('open', { required: true });

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'shift_jis',
  'gbk',
  'euc-kr',
];
const READ_OPTIONS: WindowOption[] = ['sampleRate', 'columns', ...TABLE_OPTIONS];
/** More would make the dialog slow. The command line can choose among any number. */
const MOST_COLUMNS = 256;

const signals = useSignals();
const table = computed(() => description?.table);
const columns = computed(() => description?.columns.slice(0, MOST_COLUMNS) ?? []);
const chosen = computed(() => description?.channels.map(({ column }) => column) ?? []);

function choices(values: readonly string[], found: string | null | undefined): Choice<unknown>[] {
  return [
    { value: undefined, label: found ? `${found} (found)` : 'Automatic' },
    ...values.map((value) => ({ value, label: value })),
  ];
}

/** What was found shows only while it is not overridden, because the description follows the override. */
const lists = computed(() => {
  const list = (
    name: WindowOption,
    label: string,
    values: readonly string[],
    found?: string | null,
  ): [WindowOption, string, Choice<unknown>[]] => [
    name,
    label,
    choices(values, name in signals.options ? undefined : found),
  ];
  const { separator, decimal, textEncoding, timeColumn, timeUnit, dateOrder } = table.value ?? {};
  const timeName =
    timeColumn === null ? 'none' : description?.columns.find(({ column }) => column === timeColumn)?.name;
  const time = list('timeColumn', 'Time column', ['none'], timeName);
  time[2].push(
    ...columns.value
      .filter(({ role }) => role !== 'text')
      .map(({ column, name }) => ({ value: column, label: `${column}: ${name}` })),
  );
  return [
    list('separator', 'Separator', SEPARATORS, separator),
    list('decimal', 'Decimal mark', DECIMAL_MARKS, decimal),
    list('textEncoding', 'Text encoding', ENCODINGS, textEncoding),
    time,
    list('timeUnit', 'Time unit', TIME_UNITS, timeUnit),
    ...(dateOrder ? [list('dateOrder', 'Date order', DATE_ORDERS, dateOrder)] : []),
  ];
});
const numbers = computed((): ['headerLine' | 'dataLine', string, unknown][] => [
  ['headerLine', 'Names in line', table.value?.headerLine],
  ['dataLine', 'Samples from line', table.value?.dataLine],
]);

/** Any other setting may change what the columns are, so the choice among them starts again. */
function set(name: WindowOption, value: unknown): void {
  if (value !== signals.options[name])
    signals.change({ [name]: value, ...(name !== 'sampleRate' && { columns: undefined }) });
}

const isLastChosen = ({ column }: ColumnInfo): boolean =>
  chosen.value.length === 1 && chosen.value[0] === column;

function toggle({ column }: ColumnInfo): void {
  const others = chosen.value.filter((other) => other !== column);
  signals.change({ columns: chosen.value.includes(column) ? others : [...others, column] });
}

function reset(): void {
  signals.change(Object.fromEntries(READ_OPTIONS.map((name) => [name, undefined])));
}
</script>

<template>
  <UiDialog
    v-model:open="open"
    title="File settings"
    :description="`How ${signals.title} is read. Changes apply at once.`"
    :width="760"
  >
    <div class="settings">
      <UiField label="Sample rate" layout="stacked">
        <UiNumber
          lazy
          unit="Hz"
          :placeholder="description?.sampleRate ? String(roundTo(description.sampleRate, 10)) : 'unknown'"
          :model-value="signals.options.sampleRate"
          @update:model-value="set('sampleRate', $event)"
        />
      </UiField>
      <template v-if="!description?.wav">
        <UiField v-for="[name, label, items] in lists" :key="name" :label="label" layout="stacked">
          <UiSelect
            :model-value="signals.options[name]"
            :choices="items"
            @update:model-value="set(name, $event)"
          />
        </UiField>
        <UiField v-for="[name, label, found] in numbers" :key="name" :label="label" layout="stacked">
          <UiNumber
            lazy
            :step="1"
            :placeholder="found === 0 ? 'none' : String(found ?? '')"
            :model-value="signals.options[name]"
            @update:model-value="set(name, $event)"
          />
        </UiField>
      </template>
    </div>
    <UiNotice v-if="fault" tone="bad">{{ inWindowTerms(fault.message) }}</UiNotice>
    <template v-if="description">
      <p class="muted">
        Ticked {{ table ? 'columns' : 'channels' }} are filtered. The others stay as they are.
      </p>
      <div class="preview card" tabindex="0" role="group" aria-label="Preview">
        <table class="table">
          <thead>
            <tr>
              <th v-for="item in columns" :key="item.column" scope="col">
                <label class="row title">
                  <input
                    v-if="item.role !== 'text' && item.column !== table?.timeColumn"
                    type="checkbox"
                    :checked="chosen.includes(item.column)"
                    :aria-disabled="isLastChosen(item)"
                    :title="isLastChosen(item) ? 'At least one column is filtered' : undefined"
                    @click="isLastChosen(item) && $event.preventDefault()"
                    @change="toggle(item)"
                  />
                  <span class="truncate" :title="item.name">{{ item.name }}</span>
                </label>
                <span v-if="table">{{ [item.role, item.unit].filter(Boolean).join(', ') }}</span>
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(cells, row) in table?.firstRows" :key="row">
              <td v-for="{ column } in columns" :key="column" :class="{ muted: !chosen.includes(column) }">
                {{ cells[column - 1] }}
              </td>
            </tr>
          </tbody>
        </table>
      </div>
    </template>
    <template #actions>
      <UiButton :disabled="READ_OPTIONS.every((name) => !(name in signals.options))" @click="reset"
        >Back to the guesses</UiButton
      >
      <UiButton look="primary" @click="open = false">Done</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.settings {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  align-items: start;
  gap: 10px var(--pad);
}

.preview {
  flex: none;
  overflow-x: auto;
}

.preview th {
  padding-block: 6px;
}

.title {
  gap: 5px;
  max-width: 190px;
  color: var(--text);
  font-size: var(--text-normal);
  font-weight: 600;
}

.title input {
  margin: 0;
}
</style>
