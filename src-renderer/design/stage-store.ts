import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { COEFFICIENTS_RESPONSE } from '../../src-shared/coefficients/import.ts';
import type { ErrorInfo } from '../../src-shared/errors.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { stageSpecOf } from '../../src-shared/spec/cascade/stages.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { withChanges, type Changes } from './paths.ts';
import {
  asCascade,
  hasStageList,
  hertzRateAt,
  stageListOf,
  withStage,
  withStagesSpliced,
  type DesignSource,
} from './stage-list.ts';
import { stageResultsOf } from './stage-results.ts';
import { useDesignStore } from './store.ts';

/** The index of the stage that an error is in, if it is in one. */
export function stageOfError(error: ErrorInfo | null): number | undefined {
  const match = /^stages\[(\d+)\]/.exec(error?.field ?? '');
  return match ? Number(match[1]) : undefined;
}

/**
 * What the form edits: the selected stage of a cascade, or else the whole design. Repairs are always whole
 * designs, so they go to the design store.
 */
export const useStageStore = defineStore('stage', () => {
  const design = useDesignStore();
  const selection = ref(0);
  const inCascade = computed(() => hasStageList(design.spec));
  const items = computed(() => stageListOf(design.spec));
  const index = computed({
    get: () => Math.max(0, Math.min(selection.value, items.value.length - 1)),
    set: (value) => (selection.value = value),
  });
  // The design store has no specification between two designs.
  watch(
    () => design.spec === null,
    () => (selection.value = 0),
    { flush: 'sync' },
  );

  const spec = computed((): Spec | null => {
    if (!inCascade.value || !design.spec) return design.spec;
    if (items.value.length === 0) return null;
    const own = stageSpecOf(design.spec, index.value);
    return { ...own, response: own.response ?? COEFFICIENTS_RESPONSE };
  });

  /** In float64. `null` for a stage that is bypassed or not designed yet. */
  const result = computed((): DesignResult | null => {
    if (!design.exact || !hasStageList(design.exact.spec)) return design.exact;
    return stageResultsOf(design.exact).find((stage) => stage.index === index.value)?.result ?? null;
  });

  /** The design's error, if it is in this stage, with a field that is relative to the stage. */
  const displayedError = computed((): ErrorInfo | null => {
    const error = design.displayedError;
    if (!error || !inCascade.value) return error;
    if (stageOfError(error) !== index.value) return null;
    const field = error.field?.replace(/^[^.]*\.?/, '') || undefined;
    return { ...error, field, message: error.shortMessage ?? error.message };
  });

  function edit(edited: Spec): void {
    design.edit(inCascade.value && design.spec ? withStage(design.spec, index.value, edited) : edited);
  }

  /** Replaces the stage, or the single design, by a specification or a finished filter. */
  function replace(source: DesignSource): void {
    if (inCascade.value && design.spec) design.edit(withStagesSpliced(design.spec, index.value, 1, source));
    else design.replace(source);
  }

  /**
   * Adds stages at the end, and selects the first of them. A single design becomes a cascade.
   * A function gets the rate that reaches the new stage.
   */
  function add(source: DesignSource | ((rate?: number) => DesignSource)): void {
    const { spec: whole, exact: filter } = design;
    const current = whole && findResponse(whole.response) ? { spec: whole } : filter && { result: filter };
    if (!current) return;
    const cascade = asCascade(current);
    const count = stageListOf(cascade).length;
    const added = typeof source === 'function' ? source(hertzRateAt(cascade, count)) : source;
    design.edit(withStagesSpliced(cascade, count, 0, added));
    selection.value = count;
  }

  return {
    inCascade,
    items,
    index,
    spec,
    isEqualizer: computed(() => findResponse(String(spec.value?.response))?.editor === 'equalizer'),
    result,
    displayedError,
    edit,
    change: (changes: Changes) => edit(withChanges(spec.value, changes)),
    replace,
    add,
  };
});
