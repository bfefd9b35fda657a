import { computed, shallowReactive, watch } from 'vue';
import { toErrorInfo, type ErrorInfo } from '../../src-shared/errors.ts';
import type { LanguageName } from '../../src-shared/spec/script/language.ts';
import type { ScriptReading } from '../../src-shared/spec/script/reading.ts';
import { analyze } from '../analysis/client.ts';
import type { Source } from '../analysis/source.ts';
import { request } from '../bridge.ts';
import { audioRate } from '../design/sample-rate.ts';
import { rateInUse } from '../form/start-design.ts';

export interface SourceReading {
  /** Left out, it follows from the text. */
  language?: LanguageName;
  /** What the user typed for the script's unknown values, by name. */
  values: Record<string, string>;
  /** The chosen designs of the script, counted from 1. */
  picks: number[];
  script: ScriptReading | null;
  source: Source | null;
  /** Why there is no source. */
  error: ErrorInfo | null;
  busy: boolean;
}

/** Milliseconds without typing before a text is read. */
const TYPING_DELAY_MS = 120;

/** Keeps reading a text as coefficients, as JSON or as a script, while it and the user's choices change. */
export function useSourceReading(text: () => string): SourceReading {
  const state: SourceReading = shallowReactive({
    language: undefined,
    values: {},
    picks: [1],
    script: null,
    source: null,
    error: null,
    busy: false,
  });
  const input = computed(() => ({
    text: text(),
    language: state.language,
    set: Object.fromEntries(Object.entries(state.values).filter(([, value]) => value.trim())),
  }));
  let latest: { input: typeof input.value; script: ScriptReading } | undefined;

  async function read(signal: AbortSignal): Promise<Partial<SourceReading>> {
    const given = input.value;
    let script = latest?.input === given ? latest.script : null;
    try {
      const source = script || !given.text.trim() ? null : await analyze('readSource', given.text, signal);
      if (source || !given.text.trim()) return { source, script, error: null };
      script ??= await request('design/readScript', given, { signal });
      latest = { input: given, script };
      const picks = picksOf({ picks: state.picks, script });
      const chosen = { script, picks, sampleRate: audioRate(rateInUse()) };
      return { source: await analyze('sourceOfScript', chosen, signal), script, error: null };
    } catch (error) {
      return { source: null, script, error: toErrorInfo(error) };
    }
  }

  watch(
    [input, () => state.picks],
    (_now, _before, onCleanup) => {
      const controller = new AbortController();
      state.busy = true;
      const timer = setTimeout(async () => {
        const found = await read(controller.signal);
        if (!controller.signal.aborted) Object.assign(state, found, { busy: false });
      }, TYPING_DELAY_MS);
      onCleanup(() => (clearTimeout(timer), controller.abort()));
    },
    { immediate: true },
  );
  return state;
}

/** The numbers of the designs in use. An edit may have removed some that were chosen. */
export function picksOf({ picks, script }: Pick<SourceReading, 'picks' | 'script'>): number[] {
  const kept = picks.filter((pick) => pick <= (script?.designs.length ?? 0));
  return kept.length > 0 ? kept : [1];
}
