import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { OptionFix } from '../../src-shared/errors.ts';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import {
  OPTIONS,
  WINDOW_OPTIONS,
  WRITE_OPTIONS,
  type BatchOptions,
  type WindowOptions,
} from '../../src-shared/signal/options.ts';
import type { AxisRange } from '../chart/index.ts';
import { request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { deliverFiles, onFiles } from '../state/files.ts';
import { useLayout } from '../state/layout.ts';
import type { WaveformKind } from './stacked.ts';
import { testSignalFor, TEST_TITLES, type TestKind } from './test-signals.ts';

const OUTPUT_OPTIONS = Object.keys(WRITE_OPTIONS);
const PERSISTENT_OPTIONS: string[] = WINDOW_OPTIONS.filter((name) => OPTIONS[name].isPersistent);

/** Whether the window has all the options that a fix sets. */
export function isWindowFix({ options }: OptionFix): boolean {
  return Object.keys(options).every((name) => WINDOW_OPTIONS.some((other) => other === name));
}

function only(options: WindowOptions, keep: (name: string) => boolean): WindowOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== undefined && value !== false && keep(name)),
  );
}

/** The signals that are open, and how they are to be read, filtered and saved. */
export const useSignals = defineStore('signals', () => {
  const design = useDesignStore();
  const layout = useLayout();
  const files = shallowRef<FileHandle[]>([]);
  const shown = shallowRef<FileHandle | TestKind | null>(null);
  const fileOptions = shallowRef<WindowOptions>({});

  /** Converts on saving. */
  const format = ref<BatchOptions['format']>();
  /** The files are the parts of one recording. */
  const continuous = ref(false);
  const column = ref(0);
  const times = shallowRef<AxisRange | null>(null);
  /** The codes of the warnings that show above the plots, which saving need not repeat. */
  const shownWarnings = shallowRef<string[]>([]);
  const isSpectrogram = ref(false);
  const waveform = ref<'both' | WaveformKind>('both');
  /** Left undecided, more than two channels are stacked. */
  const isStacked = ref<boolean>();

  const file = computed(() => (typeof shown.value === 'string' ? null : shown.value));
  const options = computed(() =>
    only(
      { ...fileOptions.value, ...(layout.wantsZeroPhase && { zeroPhase: true, compensateDelay: undefined }) },
      (name) =>
        file.value !== null || [...PERSISTENT_OPTIONS, ...OUTPUT_OPTIONS, 'allowUnstable'].includes(name),
    ),
  );
  const source = computed(() => {
    const { zeroPhase = false, compensateDelay = false } = options.value;
    return typeof shown.value === 'string'
      ? testSignalFor(shown.value, design.result, zeroPhase || compensateDelay)
      : shown.value?.id;
  });

  function show(next: FileHandle | TestKind): void {
    shown.value = next;
    times.value = null;
  }

  function open(opened: FileHandle[]): void {
    if (opened.length === 0) return;
    // Numbered parts come in their order, whatever the order in which they were picked.
    files.value = opened.toSorted((first, second) =>
      first.name.localeCompare(second.name, 'en', { numeric: true }),
    );
    fileOptions.value = only(fileOptions.value, (name) => PERSISTENT_OPTIONS.includes(name));
    format.value = undefined;
    continuous.value = false;
    column.value = 0;
    isStacked.value = undefined;
    show(files.value[0]);
  }

  /** `undefined` or `false` goes back to the guess or the default. */
  function change(changes: WindowOptions): void {
    fileOptions.value = only({ ...fileOptions.value, ...changes }, () => true);
    if ('zeroPhase' in changes || 'compensateDelay' in changes) layout.wantsZeroPhase = false;
    if (['sampleRate', 'timeUnit', 'timeColumn', 'resample'].some((name) => name in changes))
      times.value = null;
  }

  async function choose(): Promise<void> {
    const chosen = await request('files/choose', { kind: 'signal', many: true });
    deliverFiles(chosen.map((handle) => ({ ...handle, kind: 'signal' })));
  }

  onFiles('signal', open);

  return {
    files,
    shown,
    file,
    source,
    options,
    format,
    continuous,
    column,
    times,
    isSpectrogram,
    waveform,
    isStacked,
    shownWarnings,
    title: computed(() =>
      typeof shown.value === 'string' ? TEST_TITLES[shown.value] : (shown.value?.name ?? ''),
    ),
    /** Without those that only matter on saving. */
    viewOptions: computed(() => only(options.value, (name) => !OUTPUT_OPTIONS.includes(name))),
    filters: computed(() => (design.result ? [design.result] : [])),
    show,
    change,
    choose,
  };
});
