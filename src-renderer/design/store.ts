import { createEventHook, refDebounced, useEventListener } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { ErrorInfo, Warning } from '../../src-shared/errors.ts';
import type { ArithmeticOptions } from '../../src-shared/filter/arithmetic.ts';
import { arithmeticOf, exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import type { Repair, Spec } from '../../src-shared/specification.ts';
import { plain } from '../plain.ts';
import { repairsOf, splitArithmetic } from './arithmetic.ts';
import { useDesignJob } from './job.ts';
import { changedPaths, withChanges, type Changes } from './paths.ts';
import { useRoundingJob } from './rounding-job.ts';
import { sizeWarningFor } from './size-warning.ts';
import { stageListOf, type DesignSource } from './stage-list.ts';
import { UndoHistory } from './undo-history.ts';

/** Another filter drawn beside the current one. */
export interface Overlay {
  id: string | number;
  name: string;
  result: DesignResult;
}

/** Milliseconds without an edit after which a filter is committed as a revision. */
const COMMIT_DELAY_MS = 900;
/** Always the same list, so that an edit without warnings does not render their panels again. */
const NO_WARNINGS: (Warning & { repairs: Repair[] })[] = [];

/** The design on the workbench. Specifications and results are never changed in place, only replaced. */
export const useDesignStore = defineStore('design', () => {
  const name = ref('');
  /** What the form shows, without the arithmetic. It runs ahead of `result` while a design is running or has an error. */
  const spec = shallowRef<Spec | null>(null);
  /** Absent for float64. It is kept apart from `spec`, so that no edit of the form can lose it. */
  const arithmetic = shallowRef<ArithmeticOptions>();
  /** The last good filter in float64, or an optimizer's best so far. */
  const exact = shallowRef<DesignResult | null>(null);
  /** That filter in the arithmetic, once it has been rounded. Its specification has the arithmetic. */
  const result = shallowRef<DesignResult | null>(null);
  const error = shallowRef<ErrorInfo | null>(null);
  /** Set while a very large design waits for confirmation. */
  const sizeWarning = shallowRef<Warning | null>(null);
  const overlays = shallowRef<Overlay[]>([]);
  /** Seconds that a linear program may take. No other form shows it. */
  const timeLimit = ref<number>();
  /** Whether `result` is the final answer to `spec`. */
  const current = ref(false);
  const dragging = ref(false);

  const history = new UndoHistory<DesignResult>();
  const commitHook = createEventHook<DesignResult>();
  const beginHook = createEventHook<string>();
  let uncommitted: DesignResult | null = null;
  let timer: number | undefined;
  let editedFields = '';
  /** Whether `exact` is the final answer to `spec`. */
  let isDesigned = false;

  /** Commits the last finished filter now. Call it before leaving a design. */
  function commit(): void {
    clearTimeout(timer);
    const finished = uncommitted;
    uncommitted = null;
    if (!finished) return;
    history.push(finished);
    void commitHook.trigger(finished);
  }

  function commitSoon(): void {
    clearTimeout(timer);
    if (!dragging.value) timer = window.setTimeout(commit, COMMIT_DELAY_MS);
  }

  function accept(found: DesignResult, final: boolean): void {
    result.value = found;
    current.value = final;
    if (!final) return;
    uncommitted = found;
    if (history.current) commitSoon();
    else commit();
  }

  const rounding = useRoundingJob({
    found: (found, isNewest) => accept(found, isNewest && isDesigned),
    failed(cause) {
      result.value ??= exact.value;
      error.value ??= cause;
    },
  });

  /** Shows `exact` in the arithmetic. */
  function round(): void {
    if (!exact.value) return;
    current.value = false;
    if (arithmetic.value) return rounding.run(exact.value, arithmetic.value);
    rounding.cancel();
    accept(exact.value, isDesigned);
  }

  function takeExact(found: DesignResult, final: boolean): void {
    exact.value = found;
    error.value = null;
    isDesigned = final;
    round();
  }

  const job = useDesignJob({
    found: takeExact,
    failed(cause) {
      if (cause.kind === 'cancelled') revert();
      else error.value = cause;
    },
  });

  function cancelJobs(): void {
    job.cancel();
    rounding.cancel();
  }

  const busy = computed(() => job.busy.value || rounding.busy.value);
  // Most designs end at once, and a progress bar would only flicker.
  const wasBusy = refDebounced(busy, 250, { maxWait: 250 });
  const working = computed(() => busy.value && wasBusy.value);
  // An error stays during a quick redesign, to avoid flicker, and is cleared during a slow one.
  watch(working, (running) => running && job.busy.value && (error.value = null));
  // Half-typed values are often wrong for a moment.
  const debouncedError = refDebounced(error, 400);

  function display(shown: DesignResult): void {
    cancelJobs();
    exact.value = exactOf(shown);
    spec.value = exact.value.spec;
    arithmetic.value = arithmeticOf(shown.spec);
    result.value = shown;
    error.value = sizeWarning.value = null;
    current.value = isDesigned = true;
  }

  /** Drops the edit or job under way, and goes back to the last finished filter. */
  function revert(): void {
    commit();
    cancelJobs();
    if (history.current) display(history.current);
  }

  /** Only a drag, or quick edits of one field, merge into one step. */
  function beginEdit(paths: string[]): void {
    if (paths.join() !== editedFields && !dragging.value) commit();
    editedFields = paths.join();
    current.value = false;
    commitSoon();
  }

  /** Rounds the same filter again. Nothing is designed. */
  function setArithmetic(chosen: ArithmeticOptions | undefined): void {
    beginEdit(changedPaths(arithmetic.value, chosen, 'arithmetic'));
    arithmetic.value = chosen;
    if (isDesigned || error.value?.field?.startsWith('arithmetic')) error.value = null;
    round();
  }

  /** Replaces the specification and designs it. The arithmetic stays, unless the specification names one. */
  function edit(given: Spec): void {
    const own = splitArithmetic(given);
    const edited = own?.rest ?? given;
    const paths = changedPaths(spec.value, edited);
    if (own && paths.length === 0) return setArithmetic(own.arithmetic);
    beginEdit(paths);
    isDesigned = false;
    if (own) arithmetic.value = own.arithmetic;
    spec.value = plain(edited);
    sizeWarning.value = sizeWarningFor(spec.value, exact.value?.spec) ?? null;
    if (!sizeWarning.value) return proceed();
    job.cancel();
    error.value = null;
  }

  /** Designs the specification, whatever its size. */
  function proceed(): void {
    sizeWarning.value = null;
    if (!spec.value) return;
    if (isDesigned) return setArithmetic(arithmetic.value);
    const parts = [spec.value, ...stageListOf(spec.value)];
    const isLp = parts.some(({ response }) => findResponse(String(response))?.editor === 'lp');
    job.schedule(spec.value, isLp ? timeLimit.value : undefined, dragging.value);
  }

  function change(changes: Changes): void {
    edit(withChanges(spec.value, changes));
  }

  /** Takes a filter that was made another way, such as by moving roots, as the next revision. */
  function adopt(made: DesignResult): void {
    if (!dragging.value) commit();
    if (arithmetic.value && !made.exact) {
      job.cancel();
      spec.value = made.spec;
      sizeWarning.value = null;
      return takeExact(made, true);
    }
    display(made);
    uncommitted = made;
    if (!dragging.value) commit();
  }

  function replace(source: DesignSource): void {
    if ('result' in source) adopt(source.result);
    else edit(source.spec);
  }

  /** Shows a stored revision of this design as it is. It can be undone, and `onCommit` stays silent. */
  function show(stored: DesignResult): void {
    commit();
    display(stored);
    history.push(stored);
  }

  function leave(nextName: string): void {
    commit();
    cancelJobs();
    history.clear();
    name.value = nextName;
    overlays.value = [];
    spec.value = exact.value = result.value = error.value = sizeWarning.value = null;
    arithmetic.value = undefined;
    current.value = isDesigned = false;
  }

  /** Switches to another stored design, or to none. */
  function load(storedName: string, stored: DesignResult | null): void {
    leave(storedName);
    if (stored) show(stored);
  }

  /** Starts a new design. `onBegin` fires, then `onCommit` with its first filter. */
  function begin(newName: string, source: DesignSource): void {
    leave(newName);
    void beginHook.trigger(newName);
    replace(source);
  }

  /** All edits between `drag(true)` and `drag(false)` make one revision. */
  function drag(active: boolean): void {
    if (active || current.value) commit();
    dragging.value = active;
  }

  function moveInHistory(step: -1 | 1): void {
    if (!current.value && step < 0) return revert();
    commit();
    const state = history.move(step);
    if (!state) return;
    display(state);
    void commitHook.trigger(state);
  }

  useEventListener('beforeunload', commit);

  return {
    name,
    spec,
    arithmetic,
    exact,
    result,
    error,
    sizeWarning,
    overlays,
    timeLimit,
    current,
    dragging,

    /** The filter's warnings. The verdict and the table of bands already say which limits are missed. */
    warnings: computed(() => {
      const shown = result.value;
      if (error.value || sizeWarning.value || !shown?.report.warnings.length) return NO_WARNINGS;
      // Several warnings may offer the same repair.
      const offered = new Set<string>();
      const isNew = ({ call }: Repair): boolean => !offered.has(call) && Boolean(offered.add(call));
      return shown.report.warnings
        .map((warning) => ({ ...warning, repairs: repairsOf(shown.spec, warning).filter(isNew) }))
        .filter(({ code, repairs }) => code !== 'limits-missed' || repairs.length > 0);
    }),
    /** An optimizer has shown a filter that stopping would keep. */
    hasBest: job.hasBest,
    busy,
    /** Busy for long enough to say so. */
    working,
    /** The error, once it has lasted long enough to be shown at its field. */
    displayedError: computed(() => error.value && debouncedError.value),
    progress: job.progress,
    canUndo: computed(
      () =>
        history.can(-1) ||
        (history.current !== undefined && (!current.value || history.current !== result.value)),
    ),
    canRedo: computed(() => history.can(1) && history.current === result.value),
    edit,
    setArithmetic,
    proceed,
    change,
    adopt,
    replace,
    show,
    load,
    begin,
    drag,
    commit,
    revert,
    stop: job.stop,
    undo: () => moveInHistory(-1),
    redo: () => moveInHistory(1),
    onCommit: commitHook.on,
    onBegin: beginHook.on,
  };
});
