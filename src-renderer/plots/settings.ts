import { useLocalStorage } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { scaledRange } from '../chart/scale.ts';
import type { AxisRange, Axis } from '../chart/types.ts';
import { computedByValue } from '../computed-by-value.ts';
import { upsamplingOf } from '../design/stage-results.ts';
import { useDesignStore } from '../design/store.ts';
import { framingOf, kindOf, type Framing } from './framing.ts';
import { plottedFilters } from './plotted-filters.ts';
import { frequencyUnit, type QuantityName } from './quantities.ts';
import { useRoundingOverlay } from './rounding-overlay.ts';
import { useSummary } from './summary.ts';

export type SecondPlot = QuantityName | 'noise' | 'none';

/** The user's choices, which override the framing. */
interface ViewChoices {
  log?: boolean;
  zoom?: AxisRange | null;
  secondPlot?: SecondPlot;
}

const NO_FRAMING: Framing = { log: false, lowestFrequency: 1e-3, zoom: null, secondPlot: 'groupDelay' };

/** What the plots show, and on which axes. It outlasts a change of tab. */
export const usePlotSettings = defineStore('plots', () => {
  const design = useDesignStore();
  const rounding = useRoundingOverlay();
  const summary = useSummary();
  const upper = ref<QuantityName>('decibels');
  const normalized = useLocalStorage('plots.normalized', false);

  /** Empty between two designs, so another design starts without the choices too. */
  const kind = computed((previous?: string) =>
    design.dragging && previous ? previous : design.result ? kindOf(design.result) : '',
  );
  const choices = shallowRef<ViewChoices>({});
  watch(kind, () => (choices.value = {}), { flush: 'sync' });

  /** The axes stay fixed during a drag, or the handle would jump away from the pointer. */
  const framing = computedByValue((previous?: Framing): Framing => {
    if (!design.result) return NO_FRAMING;
    if (design.dragging && previous) return previous;
    const { measured } = summary;
    const applies =
      measured &&
      kindOf(measured.result) === kind.value &&
      measured.result.sampleRate === design.result.sampleRate;
    return framingOf(design.result, applies ? measured.figures.halfPowerFrequencies : []);
  });

  const twoSided = computed(() => Boolean(design.result?.bImag));
  const log = computed({
    get: () => (choices.value.log ?? framing.value.log) && !twoSided.value,
    set: (value) => (choices.value = { ...choices.value, log: value, zoom: undefined }),
  });
  const framedZoom = computed(() => (log.value === framing.value.log ? framing.value.zoom : null));
  /** In fractions of Nyquist. Zooming also keeps the scale that it was done on. */
  const zoom = computed({
    get: () => (choices.value.zoom === undefined ? framedZoom.value : choices.value.zoom),
    set: (value) => (choices.value = { ...choices.value, log: log.value, zoom: value }),
  });
  /** The zoom in the frequency axis's unit. */
  const axisZoom = computed({
    get: () => scaledRange(zoom.value, nyquist.value),
    set: (value) => (zoom.value = scaledRange(value, 1 / nyquist.value)),
  });
  const lower = computed({
    get(): SecondPlot {
      const { secondPlot = 'noise' } = choices.value;
      return secondPlot === 'noise' && !design.result?.exact ? framing.value.secondPlot : secondPlot;
    },
    set: (value) => (choices.value = { ...choices.value, secondPlot: value }),
  });

  const sampleRate = computed(() => design.result?.sampleRate ?? null);
  /** The rate of the impulse response and of the z-plane, over the input rate. */
  const upsampling = computed(() => (design.result ? upsamplingOf(design.result) : 1));
  /** The rate that axes are labeled by; `null` for fractions of Nyquist and samples. */
  const shownRate = computed(() => (normalized.value ? null : sampleRate.value));
  /** Multiplies a fraction of Nyquist into the frequency axis's unit. */
  const nyquist = computed(() => (shownRate.value ?? 2) / 2);

  /** A logarithmic axis starts at a power of ten, at least a factor of 5 below the lowest edge. */
  const start = computed(() => {
    if (!log.value) return twoSided.value ? -1 : 0;
    return (
      Number(`1e${Math.floor(Math.log10((framing.value.lowestFrequency * nyquist.value) / 5))}`) /
      nyquist.value
    );
  });
  const range = computedByValue((): AxisRange => zoom.value ?? [start.value, 1]);
  const frequencyAxis = computed((): Axis => ({
    label: 'Frequency',
    unit: frequencyUnit(shownRate.value),
    range: [start.value * nyquist.value, nyquist.value],
    log: log.value,
  }));

  const shown = computed(() => {
    const rounded = rounding.shown ? [{ name: 'Plain rounding', result: rounding.shown }] : [];
    return design.result ? plottedFilters(design.result, [...design.overlays, ...rounded]) : [];
  });

  function zoomTo([low, high]: AxisRange): void {
    const margin = Math.max(0.08 * (high - low), 1e-4);
    const from = log.value ? Math.max(low / 1.2, low - margin) : low - margin;
    zoom.value = [Math.max(start.value, from), Math.min(1, Math.max(high + margin, 2 * start.value))];
  }

  return {
    upper,
    lower,
    normalized,
    axisZoom,
    kind,
    twoSided,
    log,
    sampleRate,
    upsampling,
    shownRate,
    nyquist,
    range,
    frequencyAxis,
    shown,
    zoomTo,
  };
});
