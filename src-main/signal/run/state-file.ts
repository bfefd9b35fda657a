import { createHash } from 'node:crypto';
import { inputError, type TapwrightError } from '../../../src-shared/errors.ts';
import { factorsOf } from '../../../src-shared/filter/filter.ts';
import { changesRate } from '../../../src-shared/filter/stages.ts';
import { related } from '../../../src-shared/signal/fixes.ts';
import { InputFile } from '../../files/input-file.ts';
import { decodeText } from '../../files/text.ts';
import type { RunningSeries } from '../stages/series.ts';
import type { FilterPlan } from './plan.ts';

const STATE_FORMAT = 'tapwright-state';
/** The highest version that is read. Version 2 adds `phases` and `arithmetic`, and is written only with one of them. */
const STATE_FORMAT_VERSION = 2;
const MAX_STATE_BYTES = 256 << 20;

/** The state of all stages at the end of a file. `docs/signals.md` describes it. */
export interface SavedState {
  format: typeof STATE_FORMAT;
  formatVersion: number;
  /** A fingerprint of the coefficients and rate changes. */
  filter: string;
  sampleRate: number | null;
  /** By stage, then by channel. */
  states: number[][][];
  /** The decimation phase of each stage. */
  phases?: number[];
  /** In a simulation: a fingerprint of its operations, word lengths and full scale. */
  arithmetic?: string;
}

type Plan = Pick<FilterPlan, 'stages' | 'simulation'>;

function hashOf(value: unknown): string {
  const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? `${item}` : item));
  return createHash('sha256').update(text).digest('hex');
}

function fingerprintOf({ stages }: Plan): string {
  const terms = stages.map(({ filter }) => factorsOf(filter).map(({ b, bImag = [], a }) => [b, bImag, a]));
  const rates = changesRate(stages) ? [stages.map(({ up, down }) => [up, down])] : [];
  return hashOf([...terms, ...rates]);
}

function arithmeticOf({ simulation }: Plan): string | undefined {
  return simulation && hashOf(simulation.programs);
}

export function stateOf(plan: Plan, series: RunningSeries, sampleRate: number | null): SavedState {
  const { stages, simulation } = plan;
  return {
    format: STATE_FORMAT,
    formatVersion: changesRate(stages) || simulation ? 2 : 1,
    filter: fingerprintOf(plan),
    sampleRate,
    states: series.stages.map(({ states }) => states.map((state) => Array.from(state))),
    ...(changesRate(stages) && { phases: series.phases }),
    ...(simulation && { arithmetic: arithmeticOf(plan) }),
  };
}

function stateError(name: string, problem: string): TapwrightError {
  return inputError('bad-state', `${name} ${problem}`, {
    field: 'stateIn',
    ...related('stateIn', 'stateOut'),
  });
}

function isNested(value: unknown, depth: number): boolean {
  return depth === 0
    ? Number.isFinite(value)
    : Array.isArray(value) && value.every((item) => isNested(item, depth - 1));
}

export function readStateFile(path: string): SavedState {
  const file = new InputFile(path);
  let state: Partial<SavedState> | null = null;
  try {
    if (file.size <= MAX_STATE_BYTES) state = JSON.parse(decodeText(file.bytesAt(0, file.size)));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  } finally {
    file.close();
  }
  if (state?.format === STATE_FORMAT && Number(state.formatVersion) > STATE_FORMAT_VERSION)
    throw stateError(path, 'was saved by a newer version of Tapwright. Update Tapwright to use it.');
  if (state?.format !== STATE_FORMAT || !isNested(state.states, 3))
    throw stateError(
      path,
      'is not a saved filter state, or is damaged. Save the final state of the part before.',
    );
  return state as SavedState;
}

/** `name` says in messages where the state came from. */
export function restoreState(
  saved: SavedState,
  name: string,
  plan: Plan,
  series: RunningSeries,
  sampleRate: number | null,
): void {
  const { stages } = plan;
  if (saved.arithmetic !== arithmeticOf(plan))
    throw stateError(
      name,
      'was saved with another filter or in another arithmetic. Use the same filter, precision, word lengths, target and full scale for every part of a recording.',
    );
  if (saved.filter !== fingerprintOf(plan))
    throw stateError(
      name,
      'was saved with another filter. Use the same filter for every part of a recording.',
    );
  const [savedChannels, channels] = [saved.states[0]?.length ?? 0, series.stages[0].states.length];
  if (savedChannels !== channels)
    throw stateError(
      name,
      `holds ${savedChannels} channels, and this signal has ${channels}. Filter the same channels in every part.`,
    );
  // Rates from a short time column are not exact.
  if (saved.sampleRate && sampleRate && Math.abs(saved.sampleRate / sampleRate - 1) > 0.01)
    throw stateError(
      name,
      `was saved at ${saved.sampleRate} Hz, and this signal is at ${sampleRate} Hz. They are not parts of one recording.`,
    );
  const values = saved.states.flat();
  const phases = stages.map((_, index) => (changesRate(stages) ? (saved.phases?.[index] ?? NaN) : 0));
  const hasValidPhases = phases.every(
    (phase, index) => Number.isInteger(phase) && phase >= 0 && phase < stages[index].down,
  );
  if (!hasValidPhases || series.states.some((state, index) => values[index]?.length !== state.length))
    throw stateError(
      name,
      'is damaged: values are missing or not valid. Save it again from the part before.',
    );
  series.states.forEach((state, index) => state.set(values[index]));
  series.phases = phases;
}
