import { onScopeDispose, ref, shallowRef, watch, type Ref, type ShallowRef } from 'vue';
import { toErrorInfo, type ErrorInfo } from '../../src-shared/errors.ts';
import type { SignalDescription } from '../../src-shared/signal/info.ts';
import type { ChannelWaveforms, SignalView, SimulatedRun } from '../../src-shared/signal/view.ts';
import type { Progress } from '../../src-shared/protocol/task.ts';
import { request } from '../bridge.ts';
import { pageOf } from './stacked.ts';
import { useSignals } from './store.ts';

export interface ViewData {
  description: ShallowRef<SignalDescription | null>;
  /** The last picture stays up until the next one is ready. */
  view: ShallowRef<(SignalView & { isSpectrogram: boolean; waveforms?: ChannelWaveforms[] }) | null>;
  /** In fixed point. It takes a pass over the whole signal, so it comes after the picture and outlasts a zoom. */
  run: ShallowRef<SimulatedRun | undefined>;
  /** Why the signal could not be read at all. */
  error: ShallowRef<ErrorInfo | null>;
  busy: Ref<boolean>;
  progress: ShallowRef<Progress | null>;
}

/** A request younger than this is left to finish, so that a drag or a run of edits still gets pictures. */
const MIN_REQUEST_TIME_MS = 150;

/** Keeps the picture of the signal up to date, for as long as the calling component shows. */
export function useViewData(): ViewData {
  const signals = useSignals();
  const data: ViewData = {
    description: shallowRef(null),
    view: shallowRef(null),
    run: shallowRef(),
    error: shallowRef(null),
    busy: ref(false),
    progress: shallowRef(null),
  };
  let controller = new AbortController();
  let startedAt = 0;
  let isStale = false;

  /** The channels whose waveforms need a request of their own. An I/Q pair is filtered only as a pair. */
  function waveformColumns(
    { channels }: SignalDescription,
    { lowestFrequency }: SignalView,
  ): number[] | undefined {
    const page = pageOf(channels, signals.column).map(({ column }) => column);
    if (channels.length > 1 && (signals.isStacked ?? channels.length > 2)) return page;
    if (signals.waveform !== 'removed') return undefined;
    return lowestFrequency < 0 ? page : [page.find((column) => column === signals.column) ?? page[0]];
  }

  async function fetchOnce(): Promise<void> {
    const { source, viewOptions: options, filters, column, times, isSpectrogram } = signals;
    if (source === undefined) return;
    const { signal } = (controller = new AbortController());
    const watching = { signal, onProgress: (update: Progress) => (data.progress.value = update) };
    startedAt = performance.now();
    try {
      const description = await request('signals/describe', { source, options }, watching);
      if (signal.aborted) return;
      data.description.value = description;
      data.error.value = null;
      const shown = { source, options, filters, selection: { column, times } };
      const view = await request('signals/view', { ...shown, isSpectrogram }, watching);
      const columns = waveformColumns(description, view);
      const waveforms = columns && (await request('signals/waveforms', { ...shown, columns }, watching));
      if (signal.aborted) return;
      data.view.value = { ...view, isSpectrogram, waveforms };
      if (!data.run.value && view.difference && filters[0].report.rounding?.dataBits) {
        const run = await request('signals/overflows', { source, options, filters }, watching);
        if (signal.aborted || isStale) return;
        data.run.value = run;
      }
      signals.shownWarnings = [...view.warnings, ...(data.run.value?.warnings ?? [])].map(({ code }) => code);
    } catch (error) {
      if (signal.aborted) return;
      data.error.value = toErrorInfo(error);
      data.view.value = data.description.value = null;
    }
  }

  async function refresh(): Promise<void> {
    isStale = true;
    if (data.busy.value) {
      const running = controller;
      setTimeout(() => running.abort(), Math.max(0, startedAt + MIN_REQUEST_TIME_MS - performance.now()));
      return;
    }
    data.busy.value = true;
    while (isStale) {
      isStale = false;
      await fetchOnce();
    }
    data.busy.value = false;
    data.progress.value = null;
  }

  watch(
    [() => signals.shown, () => signals.filters, () => JSON.stringify(signals.viewOptions)],
    () => (data.run.value = undefined),
  );
  watch(
    [
      () => signals.shown,
      () => signals.filters,
      () =>
        JSON.stringify([
          signals.viewOptions,
          signals.column,
          signals.times,
          signals.isSpectrogram,
          signals.isStacked,
          signals.waveform === 'removed',
        ]),
    ],
    ([shown], [shownBefore]) => {
      if (shown !== shownBefore) {
        controller.abort();
        data.description.value = data.view.value = data.error.value = null;
      }
      return refresh();
    },
    { immediate: true },
  );
  onScopeDispose(() => {
    isStale = false;
    controller.abort();
  });
  return data;
}
