import { computed, ref, shallowRef, watch, type ComputedRef, type Ref, type ShallowRef } from 'vue';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { changesRate, stagesOf } from '../../src-shared/filter/stages.ts';
import type { ZeroPoleGain } from '../../src-shared/filter/zero-pole-gain.ts';
import type { Complex } from '../../src-shared/numeric/complex.ts';
import { analyze, type AnalysisState } from '../analysis/client.ts';
import { useStageStore } from '../design/stage-store.ts';
import { useDesignStore } from '../design/store.ts';
import { notifyError } from '../kit/index.ts';
import { isReal, withoutRoot, withRoot, withRootMoved, type RootPlace } from './editing.ts';

/** Above this order, rebuilding the filter would lag behind the pointer. */
const MAX_EDITED_ORDER = 300;

export interface RootEditor {
  /** The roots of the filter or of the selected stage, ahead of the filter while one is moved. */
  roots: ComputedRef<ZeroPoleGain | undefined>;
  /** Why the roots cannot be edited; empty when they can. */
  readOnlyReason: ComputedRef<string>;
  selected: ShallowRef<RootPlace | null>;
  keepPeak: Ref<boolean>;
  working: Ref<boolean>;
  /** A move is any number of `moveTo` between these two, and makes one revision. */
  grab(place: RootPlace): void;
  moveTo(to: Complex): void;
  release(): Promise<void>;
  add(place: RootPlace): Promise<void>;
  remove(place: RootPlace): Promise<void>;
}

export function useRootEditor(found: AnalysisState<'roots'>): RootEditor {
  const design = useDesignStore();
  const stage = useStageStore();
  const draft = shallowRef<ZeroPoleGain | null>(null);
  const selected = shallowRef<RootPlace | null>(null);
  const keepPeak = ref(true);
  const working = ref(false);
  let held: { place: RootPlace; roots: ZeroPoleGain; before: DesignResult } | undefined;
  let rebuilding = Promise.resolve();

  const roots = computed(() => draft.value ?? found.output?.[0]);
  // A cascade is designed again after an edit, and has its old roots until then.
  const upToDate = computed(
    () => found.input?.[0].result === stage.result && (design.current || !stage.inCascade),
  );
  watch([upToDate, () => found.output, () => design.dragging], () => {
    if (upToDate.value && !design.dragging) draft.value = null;
  });

  const readOnlyReason = computed(() => {
    const { result } = stage;
    if (!result) return stage.inCascade ? 'Select a stage that is not bypassed to edit its roots.' : '';
    if (result.bImag) return 'The roots of a filter with complex taps cannot be edited.';
    if ((!result.b && !result.sos) || (design.result && changesRate(stagesOf(design.result))))
      return 'The roots of these stages cannot be edited.';
    return result.order > MAX_EDITED_ORDER ? `Roots can be edited up to order ${MAX_EDITED_ORDER}.` : '';
  });

  /** Rebuilds the filter from the newest draft, skipping those that came in between. */
  async function rebuild(before: DesignResult): Promise<void> {
    working.value = true;
    try {
      for (let done: ZeroPoleGain | undefined; draft.value && draft.value !== done;) {
        done = draft.value;
        stage.replace({
          result: await analyze('resultOfRoots', { before, roots: done, keepPeak: keepPeak.value }),
        });
      }
    } finally {
      working.value = false;
    }
  }

  function propose(edited: ZeroPoleGain): void {
    draft.value = edited;
    if (held && !working.value) rebuilding = rebuild(held.before).catch(notifyError);
  }

  function grab(place: RootPlace): void {
    selected.value = place;
    if (!roots.value || !stage.result || readOnlyReason.value || !(upToDate.value || draft.value)) return;
    held = { place, roots: roots.value, before: stage.result };
    design.drag(true);
  }

  function moveTo({ re, im }: Complex): void {
    if (!held) return;
    selected.value = { kind: held.place.kind, re, im: isReal(held.place) ? 0 : Math.abs(im) };
    propose(withRootMoved(held.roots, held.place, selected.value));
  }

  async function release(): Promise<void> {
    held = undefined;
    await rebuilding;
    design.drag(false);
  }

  async function editOnce(place: RootPlace, edit: typeof withoutRoot): Promise<void> {
    grab(place);
    if (held) propose(edit(held.roots, place));
    await release();
  }

  async function remove(place: RootPlace): Promise<void> {
    await editOnce(place, withoutRoot);
    selected.value = null;
  }

  return {
    roots,
    readOnlyReason,
    selected,
    keepPeak,
    working,
    grab,
    moveTo,
    release,
    remove,
    add: (place) => editOnce(place, withRoot),
  };
}
