import { useTimeoutFn } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import {
  BAND_LIMITS,
  preampFor,
  type Equalizer,
  type EqualizerBand,
} from '../../src-shared/equalizer/bands.ts';
import type { CurveName } from '../../src-shared/equalizer/curves.ts';
import { ignoreRefusal, request } from '../bridge.ts';
import { withChanges, type Changes } from '../design/paths.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { fitSettingsOf, movedBand, validBand, withEqualizer, withFit } from './editing.ts';

/** During a drag the plot follows every move, and the design this often. */
const DRAG_INTERVAL_MS = 80;
const FLAT: Equalizer = { preampDb: 0, bands: [] };

/** The equalizer that the form edits: the design, or a stage of it. Editing fitted bands ends the fit. */
export const useEqualizer = defineStore('equalizer', () => {
  const design = useDesignStore();
  const stage = useStageStore();
  const selected = ref<number>();
  const spec = computed(() => (stage.isEqualizer ? stage.spec : null));
  const sampleRate = computed(() => {
    const rate = spec.value?.sampleRate;
    return typeof rate === 'number' && rate > 0 ? rate : 2;
  });
  const isFitted = computed(() => spec.value?.fitBands !== undefined);
  /** Those of the last fit, for fitting again after edits by hand. */
  const fitSettings = shallowRef<Changes>({});
  const stageFit = shallowRef<Equalizer>();
  const isFetching = ref(false);

  watch(
    [() => spec.value === null, () => stage.index],
    () => {
      selected.value = stageFit.value = undefined;
      fitSettings.value = {};
    },
    { flush: 'sync' },
  );

  // A cascade's result has sections and no bands. The fit is deterministic, so the stage alone gives the same ones.
  watch(
    () => stage.inCascade && isFitted.value && JSON.stringify(spec.value),
    async (isNeeded, _before, onCleanup) => {
      isFetching.value = Boolean(isNeeded);
      if (!isNeeded || !spec.value) return;
      const controller = new AbortController();
      onCleanup(() => controller.abort());
      const { signal } = controller;
      // The cascade reports the same error.
      const result = await request('design/run', { spec: spec.value }, { signal }).catch(ignoreRefusal);
      if (signal.aborted) return;
      stageFit.value = result?.equalizer ?? stageFit.value;
      isFetching.value = false;
    },
    { immediate: true },
  );

  /** Runs ahead of the specification during a drag. */
  const draft = shallowRef<Equalizer>();
  const equalizer = computed((): Equalizer => {
    if (draft.value) return draft.value;
    if (isFitted.value) return (stage.inCascade ? stageFit.value : design.exact?.equalizer) ?? FLAT;
    if (!spec.value) return FLAT;
    const { preampDb, bands = [] } = spec.value;
    return {
      preampDb: typeof preampDb === 'number' ? preampDb : 0,
      // A pasted band may hold anything. Its error shows under the list.
      bands: [bands].flat().map((band) => ({ type: 'peak', ...(band as object) }) as EqualizerBand),
    };
  });
  /** In the places of `equalizer.bands`, with `undefined` for a band that has an error. */
  const checkedBands = computed(() => equalizer.value.bands.map((band) => validBand(band, sampleRate.value)));
  const validBands = computed(() => checkedBands.value.filter((band) => band !== undefined));

  function write(edited: Equalizer): void {
    if (!spec.value) return;
    if (isFitted.value) fitSettings.value = fitSettingsOf(spec.value);
    stage.edit(withEqualizer(spec.value, edited));
  }

  function writeDraft(): void {
    if (draft.value) write(draft.value);
  }
  const delayed = useTimeoutFn(writeDraft, DRAG_INTERVAL_MS, { immediate: false });

  function change(changes: Partial<Equalizer>): void {
    const edited = { ...equalizer.value, ...changes };
    if (!design.dragging) return write(edited);
    draft.value = edited;
    if (!delayed.isPending.value) delayed.start();
  }

  function drag(active: boolean): void {
    if (delayed.isPending.value) writeDraft();
    delayed.stop();
    draft.value = undefined;
    design.drag(active);
  }

  function setBand(index: number, band: EqualizerBand): void {
    const { bands } = equalizer.value;
    if (JSON.stringify(band) !== JSON.stringify(bands[index])) change({ bands: bands.with(index, band) });
  }

  const canAdd = computed(() => equalizer.value.bands.length < BAND_LIMITS.count);

  function addBand(frequency: number, gainDb: number): void {
    if (!canAdd.value) return;
    const { bands } = equalizer.value;
    const peak: EqualizerBand = { type: 'peak', frequency: sampleRate.value / 4, gainDb: 0, q: 1.4 };
    change({ bands: [...bands, movedBand(peak, frequency, gainDb, sampleRate.value)] });
    selected.value = bands.length;
  }

  function removeBand(index: number): void {
    const bands = equalizer.value.bands.toSpliced(index, 1);
    change({ bands });
    selected.value = bands.length > 0 ? Math.min(index, bands.length - 1) : undefined;
  }

  function removeCurve(name: CurveName): void {
    if (!spec.value) return;
    const rest = withChanges(spec.value, { [`${name}Frequencies`]: undefined, [`${name}Db`]: undefined });
    if ('measurementDb' in rest || 'targetDb' in rest) return stage.edit(rest);
    const { response, sampleRate: rate } = rest;
    stage.edit(withEqualizer(withChanges({ response }, { sampleRate: rate }), equalizer.value));
  }

  return {
    spec,
    sampleRate,
    selected,
    equalizer,
    checkedBands,
    validBands,
    isFitted,
    fitSettings,
    canAdd,
    /** The bands that show are not yet those of the fit. */
    isFitting: computed(() => isFitted.value && (design.busy || isFetching.value)),
    change,
    drag,
    setBand,
    addBand,
    removeBand,
    removeCurve,
    normalizePeak: () => change({ preampDb: preampFor(validBands.value, sampleRate.value) + 0 }),
    fit: () => spec.value && stage.edit(withFit(spec.value, fitSettings.value)),
  };
});
