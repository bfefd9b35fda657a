import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { magnitudeResponse } from '../../src-shared/analysis/response.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { systemOf } from '../../src-shared/filter/stages.ts';
import { READ_OPTIONS } from '../../src-shared/signal/options.ts';
import type { Suggestion } from '../../src-shared/signal/suggestions.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { ignoreRefusal, request } from '../bridge.ts';
import { hertzRateOf } from '../design/sample-rate.ts';
import { hasStageList } from '../design/stage-list.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { isAudioFile, withoutExtension } from '../file-name.ts';
import { useLayout } from '../state/layout.ts';
import { useSignals } from './store.ts';

/** A design that passes less than this of what was found has dealt with it. */
const REMOVED_GAIN = 0.3;
/** Rates from a time column agree only this closely. */
const RATE_TOLERANCE = 1e-6;

function isForRate(result: DesignResult | null, rate: number | undefined): result is DesignResult {
  if (!result || result.outputSampleRate !== undefined) return false;
  return result.sampleRate === null || !rate
    ? result.sampleRate === null && !rate
    : Math.abs(result.sampleRate / rate - 1) < RATE_TOLERANCE;
}

function isRemoved(
  { kind, evidence: { frequency, lines }, spec }: Suggestion,
  result: DesignResult | null,
): boolean {
  if (!isForRate(result, hertzRateOf(spec))) return false;
  const gain = magnitudeResponse(systemOf(result));
  const nyquist = (result.sampleRate ?? 2) / 2;
  // Drift lies well below its edge, and noise between its edge and the Nyquist frequency.
  const probes = lines?.map((line) => line.frequency) ?? [
    kind === 'drift' ? frequency / 4 : (frequency + nyquist) / 2,
  ];
  return probes.every((probe) => gain(probe / nyquist) < REMOVED_GAIN);
}

/** Building a design from what the open recording shows. */
export const useRecording = defineStore('recording', () => {
  const signals = useSignals();
  const design = useDesignStore();
  const stage = useStageStore();
  const found = shallowRef<Suggestion[]>([]);
  const busy = ref(false);

  const options = computed(() =>
    Object.fromEntries(
      Object.entries(signals.options).filter(([name]) => name in READ_OPTIONS || name === 'resample'),
    ),
  );
  watch(
    [() => signals.file, () => JSON.stringify(options.value)],
    async ([file], _before, onCleanup) => {
      const controller = new AbortController();
      onCleanup(() => controller.abort());
      found.value = [];
      busy.value = file !== null;
      if (!file) return;
      const { signal } = controller;
      // The view says why a file cannot be read.
      const answer = await request(
        'signals/suggest',
        { source: file.id, options: options.value },
        { signal },
      ).catch(ignoreRefusal);
      if (signal.aborted) return;
      found.value = answer?.suggestions ?? [];
      busy.value = false;
    },
    { immediate: true },
  );

  /** Extends the design if it is for the recording's rate. Otherwise a new design takes that rate. */
  function addStage(spec: Spec, name: string): void {
    if (isForRate(design.result, hertzRateOf(spec)))
      return stage.add({ spec: hasStageList(spec) ? spec : { ...spec, name } });
    design.begin(withoutExtension(signals.title), { spec });
    // Measurements keep their timing with zero phase. In audio it would put ringing before each attack.
    useLayout().wantsZeroPhase = !isAudioFile(signals.title);
  }

  return {
    busy,
    /** Those that the design has not dealt with. */
    suggestions: computed(() => found.value.filter((suggestion) => !isRemoved(suggestion, design.result))),
    addStage,
  };
});
