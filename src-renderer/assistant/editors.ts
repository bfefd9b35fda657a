import { defineAsyncComponent, type Component } from 'vue';
import { targetFields } from '../targets/fields.ts';
import type { Form } from '../form/form.ts';
import type { ResponseEntry } from '../../src-shared/spec/catalog/entry.ts';

/** A part of the assistant that edits some arguments better than one field for each would. */
export interface Editor {
  /** The arguments that it shows, with their errors, in place of the generated fields. */
  takes(form: Form): string[];
  /** Made of `UiSection`s, and shown before the method. It reads and changes the design store. */
  view: Component;
  /** It also chooses the set and the method, and shows the sample rate. */
  isWholeForm?: boolean;
}

/** By the catalog's `editor`. */
const EDITORS: Partial<Record<NonNullable<ResponseEntry['editor']>, Editor>> = {
  target: { takes: targetFields, view: defineAsyncComponent(() => import('../targets/TargetEditor.vue')) },
  equalizer: {
    takes: ({ required, optional }) => [...required, ...optional],
    view: defineAsyncComponent(() => import('../equalizer/EqualizerEditor.vue')),
    isWholeForm: true,
  },
  lp: {
    takes: () => ['objectives', 'constraints'],
    view: defineAsyncComponent(() => import('../lp/LpEditor.vue')),
  },
};

export function editorsOf({ response }: Form): Editor[] {
  return [response.editor && EDITORS[response.editor]].filter((editor) => editor !== undefined);
}
