<script setup lang="ts">
import { defaultKeymap, history, historyKeymap, redo, undo } from '@codemirror/commands';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { python } from '@codemirror/legacy-modes/mode/python';
import { octave } from '@codemirror/legacy-modes/mode/octave';
import { r } from '@codemirror/legacy-modes/mode/r';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Compartment, type Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  placeholder as placeholderText,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { ErrorInfo } from '../../src-shared/errors.ts';
import { listen } from '../bridge.ts';

const props = defineProps<{
  label: string;
  placeholder: string;
  language?: keyof typeof MODES;
  /** One with a place is underlined there. */
  error?: ErrorInfo | null;
  /** Lines to mark, from 1. The first is scrolled into view. */
  markedLines?: number[];
}>();
const emit = defineEmits<{ submit: [] }>();
const text = defineModel<string>({ required: true });

const host = useTemplateRef('host');
const settings = new Compartment();
let view: EditorView | undefined;

function currentSettings(): Extension {
  const marks = EditorView.decorations.compute(['doc'], ({ doc }) => {
    const lines = (props.markedLines ?? []).filter((line) => line >= 1 && line <= doc.lines);
    return Decoration.set(
      lines.map((line) => MARKED_LINE.range(doc.line(line).from)),
      true,
    );
  });
  return [props.language ? MODES[props.language] : [], placeholderText(props.placeholder), marks];
}

function diagnosticsOf({ state: { doc } }: EditorView): Diagnostic[] {
  const { line, column = 1 } = props.error?.place ?? {};
  if (!props.error || !line || line > doc.lines) return [];
  const { from, to } = doc.line(line);
  return [
    {
      from: Math.max(from, Math.min(from + column, to) - 1),
      to,
      severity: 'error',
      message: props.error.message,
    },
  ];
}

function revealLine(line: number | undefined): void {
  if (view && line && line <= view.state.doc.lines && !view.hasFocus)
    view.dispatch({ effects: EditorView.scrollIntoView(view.state.doc.line(line).from, { y: 'center' }) });
}

onMounted(() => {
  // In a shadow root CodeMirror uses constructed style sheets, which the content security policy allows.
  const root = host.value?.attachShadow({ mode: 'open', delegatesFocus: true });
  view = new EditorView({
    root,
    parent: root,
    doc: text.value,
    extensions: [
      THEME,
      HIGHLIGHTING,
      lineNumbers(),
      history(),
      keymap.of([
        { key: 'Mod-Enter', run: () => (emit('submit'), true) },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': props.label, tabindex: '0' }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && (text.value = state.doc.toString()),
      ),
      settings.of(currentSettings()),
    ],
  });
  // After the dialog has given the focus to its first control.
  setTimeout(() => view?.focus());
});
// The editor has its own history, which the browser's undo command does not reach.
const stopListening = listen('menu/command', (command) => {
  if (!view || document.activeElement !== host.value) return;
  if (command === 'edit/undo') undo(view);
  if (command === 'edit/redo') redo(view);
});
onBeforeUnmount(() => {
  stopListening();
  view?.destroy();
});

watch(text, (value) => {
  if (view && value !== view.state.doc.toString())
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: value } });
});
watch([() => props.language, () => props.placeholder, () => props.markedLines?.join()], () => {
  view?.dispatch({ effects: settings.reconfigure(currentSettings()) });
  revealLine(props.markedLines?.[0]);
});
watch(
  () => props.error,
  (error) => {
    view?.dispatch(setDiagnostics(view.state, diagnosticsOf(view)));
    revealLine(error?.place?.line);
  },
);
</script>

<script lang="ts">
const MATLAB = StreamLanguage.define(octave);
const MODES = {
  matlab: MATLAB,
  octave: MATLAB,
  python: StreamLanguage.define(python),
  r: StreamLanguage.define(r),
};
const MARKED_LINE = Decoration.line({ class: 'marked' });

const HIGHLIGHTING = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, color: 'var(--accent)', fontWeight: '600' },
    { tag: [tags.number, tags.atom, tags.bool], color: 'var(--warn)' },
    { tag: tags.string, color: 'var(--good)' },
    { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  ]),
);

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '12px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.5' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-gutters': { border: 'none', color: 'var(--muted)', backgroundColor: 'var(--canvas)' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-tooltip': { border: '1px solid var(--line-strong)', backgroundColor: 'var(--raised)' },
  '.marked': { backgroundColor: 'var(--accent-soft)' },
});
</script>

<template>
  <div ref="host" class="editor" />
</template>

<style scoped>
.editor {
  overflow: hidden;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
  background: var(--field);
  user-select: text;
}

.editor:focus-within {
  border-color: var(--accent);
}
</style>
