import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import type { RequestInput } from '../../src-shared/protocol.ts';
import type { FileHandle } from '../../src-shared/protocol/files.ts';
import type { Range } from '../chart/index.ts';
import { request } from '../bridge.ts';
import { useDesignStore } from '../design/store.ts';
import { deliverFiles, onFiles } from '../shell/files.ts';
import { testSignalFor, TEST_TITLES, type TestKind } from './test-signals.ts';

export type WindowOptions = RequestInput<'signals/describe'>['options'];
export type WindowOption = keyof WindowOptions;

/** A stored filter that runs after the one on the workbench. */
export interface Follower {
  name: string;
  result: DesignResult;
}

const OUTPUT_OPTIONS: string[] = ['encoding', 'normalize', 'dither'] satisfies WindowOption[];
/** These belong to the way of working. The others belong to one file, and go with it. */
const LASTING_OPTIONS: string[] = [
  'zeroPhase',
  'compensateDelay',
  'steadyState',
  'cascade',
] satisfies WindowOption[];

function only(options: WindowOptions, keep: (name: string) => boolean): WindowOptions {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== undefined && keep(name)),
  );
}

/** The signals that are open, and how they are to be read, filtered and saved. */
export const useSignals = defineStore('signals', () => {
  const design = useDesignStore();
  const files = shallowRef<FileHandle[]>([]);
  const shown = shallowRef<FileHandle | TestKind | null>(null);
  const fileOptions = shallowRef<WindowOptions>({});
  const followers = shallowRef<Follower[]>([]);
  /** Converts on saving. */
  const format = ref<'wav' | 'csv'>();
  /** The files are the parts of one recording. */
  const continuous = ref(false);
  const column = ref(0);
  const times = shallowRef<Range | null>(null);
  const isSpectrogram = ref(false);

  const file = computed(() => (typeof shown.value === 'string' ? null : shown.value));
  const options = computed(() =>
    only(
      fileOptions.value,
      (name) =>
        file.value !== null || [...LASTING_OPTIONS, ...OUTPUT_OPTIONS, 'allowUnstable'].includes(name),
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
    fileOptions.value = only(fileOptions.value, (name) => LASTING_OPTIONS.includes(name));
    format.value = undefined;
    continuous.value = false;
    column.value = 0;
    show(files.value[0]);
  }

  /** `undefined` goes back to the guess or the default. */
  function change(changes: WindowOptions): void {
    fileOptions.value = only({ ...fileOptions.value, ...changes }, () => true);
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
    followers,
    format,
    continuous,
    column,
    times,
    isSpectrogram,
    title: computed(() =>
      typeof shown.value === 'string' ? TEST_TITLES[shown.value] : (shown.value?.name ?? ''),
    ),
    /** Without those that only matter on saving. */
    viewOptions: computed(() => only(options.value, (name) => !OUTPUT_OPTIONS.includes(name))),
    filters: computed(() =>
      design.result ? [design.result, ...followers.value.map(({ result }) => result)] : [],
    ),
    show,
    change,
    choose,
  };
});
