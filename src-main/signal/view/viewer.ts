import { TapwrightError } from '../../../src-shared/errors.ts';
import { exactOf } from '../../../src-shared/filter/design-arithmetic.ts';
import type { DesignResult } from '../../../src-shared/filter/result.ts';
import { changesRate } from '../../../src-shared/filter/stages.ts';
import { withUsableFixes } from '../../../src-shared/signal/check-options.ts';
import { SIGNAL_FORMATS } from '../../../src-shared/signal/formats.ts';
import type { SignalDescription } from '../../../src-shared/signal/info.ts';
import type { FilterOptions } from '../../../src-shared/signal/options.ts';
import type { Excerpt, Selection, Side, SignalView, Span } from '../../../src-shared/signal/view.ts';
import type { TaskContext } from '../../../src-shared/protocol/task.ts';
import { planFiltering, type FilterPlan } from '../run/plan.ts';
import { checkCompatible } from '../run/filtering.ts';
import { offsetWarnings } from '../run/offset.ts';
import type { SignalInput } from '../input/open-signal.ts';
import { sliceOf, type Samples } from '../../stream/samples.ts';
import { type PreparedInput, prepareInput } from '../input/prepared-input.ts';
import { EnvelopeCollector, LevelCollector, SpectrumCollector, type SpectrumKind } from './collectors.ts';
import { ViewedSignal } from './viewed-signal.ts';
import { rateRatioOf } from '../stages/multirate.ts';
import { filterRange, outputRangeOf, type Collector, type Comparison, type FrameRange } from './range.ts';

export interface ViewRequest {
  input: SignalInput;
  options: FilterOptions;
  filters: DesignResult[];
  selection: Selection;
}

/** Twenty seconds at 48 kHz. */
const EXCERPT_FRAMES = 960_000;

export async function describeSignal(
  { input, options }: Pick<ViewRequest, 'input' | 'options'>,
  task: TaskContext,
): Promise<SignalDescription> {
  return (await ViewedSignal.of(input, options, task)).signal.description;
}

/** The frames of a selection, with one more at each end so that a line reaches the plot's edges. */
export function rangeOf({ times }: Selection, { frames }: Samples, sampleRate: number | null): FrameRange {
  const [from, to] = (times ?? [0, Infinity]).map((time) =>
    Math.max(0, Math.min(frames - 1, time * (sampleRate ?? 1))),
  );
  return { first: Math.floor(from), frames: Math.max(0, Math.ceil(to) - Math.floor(from)) + 1 };
}

/** The selected channel, or with `paired` the two that it is one of. */
function columnsOf({ signal }: ViewedSignal, { column }: Selection, paired: boolean): number[] {
  const columns = signal.description.channels.map((channel) => channel.column);
  const index = Math.max(0, columns.indexOf(column));
  return paired ? columns.slice(index - (index % 2)).slice(0, 2) : [columns[index]];
}

/** In a simulation: what gives `collect` the difference from the exact filters in float64. */
export async function comparisonOf(
  plan: FilterPlan | undefined,
  { filters, options }: ViewRequest,
  channels: number,
  collect: Collector,
): Promise<Comparison | undefined> {
  if (!plan?.simulation) return undefined;
  return { exactPlan: await planFiltering(filters.map(exactOf), options), channels, collect };
}

async function drawRange(
  { work }: ViewedSignal,
  request: ViewRequest & { isSpectrogram: boolean },
  shown: { open(): Promise<Samples>; columns: number[]; sampleRate: number | null },
  plan?: FilterPlan,
): Promise<SignalView> {
  const { input, selection, options, isSpectrogram } = request;
  const { open, columns, sampleRate } = shown;
  const samples = await open();
  const range = rangeOf(selection, samples, sampleRate);
  const test = typeof input === 'string' ? undefined : input.kind;
  const kind: SpectrumKind = isSpectrogram
    ? 'spectrogram'
    : test === 'impulse' || test === 'step'
      ? test
      : 'mean';
  const channel = Math.max(0, columns.indexOf(selection.column));
  const ratio = rateRatioOf(plan?.stages ?? []);
  const output = { ...(plan ? outputRangeOf(plan, range) : range), ratio };
  const sides = [{ ...range, ratio: 1 }, output, ...(plan?.simulation ? [output] : [])];
  const [before, after, difference] = sides.map(({ first, frames, ratio }) => {
    const envelope = new EnvelopeCollector(work.workspace, frames);
    const spectra = new SpectrumCollector(kind, frames, columns.length === 2);
    const collect: Collector = (planes, start) => {
      envelope.add(planes[channel], start);
      spectra.add(planes, start);
    };
    return {
      collect,
      span: {
        first,
        last: first + frames - 1,
        centers: [first + spectra.centers[0], first + spectra.centers[1]],
      } satisfies Span,
      result: (): Side => ({ envelope: envelope.result(), spectra: spectra.result(ratio) }),
    };
  });

  const level = new LevelCollector();
  const comparison = await comparisonOf(plan, request, columns.length, (planes, start) => {
    level.add(planes[channel]);
    return difference.collect(planes, start);
  });
  if (plan)
    await filterRange(
      work,
      plan,
      options,
      open,
      range,
      { before: before.collect, after: after.collect },
      comparison,
    );
  else await work.stream(sliceOf(samples, range.first, range.frames), 'Reading')(before.collect);
  return {
    sampleRate,
    frames: samples.frames,
    ...before.span,
    ...(plan && changesRate(plan.stages) && { output: { ratio, ...after.span } }),
    lowestFrequency: columns.length === 2 ? -1 : 0,
    before: before.result(),
    after: plan && after.result(),
    difference: comparison && { ...difference.result(), ...level.result() },
    warnings: plan
      ? [...plan.warnings, ...(typeof input === 'string' ? await offsetWarnings(work, plan, samples) : [])]
      : [],
  };
}

/** Without filters there is no plan. Throws if they do not fit the signal. */
export async function planView(
  { work, signal }: ViewedSignal,
  { filters, options }: Pick<ViewRequest, 'filters' | 'options'>,
): Promise<{ plan?: FilterPlan; prepared: PreparedInput }> {
  const plan = filters.length > 0 ? await planFiltering(filters, options) : undefined;
  const prepared = prepareInput(work, signal, options, plan?.inputRate);
  if (plan) await checkCompatible(plan, signal, prepared);
  return { plan, prepared };
}

/** A signal that cannot be filtered is still drawn, as it is in the file, and the error comes with it. */
export async function viewSignal(
  request: ViewRequest & { isSpectrogram: boolean },
  task: TaskContext,
): Promise<SignalView> {
  const { input, options, selection } = request;
  const file = await ViewedSignal.of(input, options, task);
  const { work, signal } = file;
  try {
    const { plan, prepared } = await planView(file, request);
    const columns = columnsOf(file, selection, plan?.isComplex ?? false);
    const shown = {
      open: await file.prepare(prepared, options, columns),
      columns,
      sampleRate: prepared.sampleRate,
    };
    const view = await work.workspace.scoped(() => drawRange(file, request, shown, plan));
    return {
      ...view,
      warnings: [...view.warnings, ...prepared.warnings].map((warning) => withUsableFixes(warning, options)),
    };
  } catch (error) {
    if (!(error instanceof TapwrightError) || error.info.kind !== 'input') throw error;
    const { sampleRate, warnings } = signal.description;
    const columns = columnsOf(file, selection, false);
    const shown = { open: async () => signal.samples(columns), columns, sampleRate };
    const view = await work.workspace.scoped(() => drawRange(file, request, shown));
    return { ...view, warnings, error: withUsableFixes(error.info, options) };
  }
}

/** The start of the selection, in stereo when the signal has just two channels. */
export async function excerptOf(request: ViewRequest, task: TaskContext): Promise<Excerpt> {
  const { input, options, selection } = request;
  const file = await ViewedSignal.of(input, options, task);
  const prepared = prepareInput(file.work, file.signal, options);
  const plan = await planFiltering(request.filters, options);
  await checkCompatible(plan, file.signal, prepared);
  const { format, channels } = file.signal.description;
  const isStereo = SIGNAL_FORMATS[format].isAudio === true && channels.length === 2;
  const columns = columnsOf(file, selection, plan.isComplex || isStereo);
  const open = await file.prepare(prepared, options, columns);

  return file.work.workspace.scoped(async () => {
    const { first, frames } = rangeOf(selection, await open(), prepared.sampleRate);
    const ratio = rateRatioOf(plan.stages);
    const range = { first, frames: Math.min(frames, Math.ceil(EXCERPT_FRAMES / Math.max(1, ratio))) };
    const output = outputRangeOf(plan, range);
    const [before, after, difference] = [range, output, ...(plan.simulation ? [output] : [])].map((side) =>
      columns.map(() => new Float32Array(side.frames)),
    );
    const into =
      (channels: Float32Array[]): Collector =>
      (planes, start) =>
        planes.forEach((plane, channel) => channels[channel].set(plane, start));
    const comparison = await comparisonOf(plan, request, columns.length, into(difference));
    await filterRange(
      file.work,
      plan,
      options,
      open,
      range,
      { before: into(before), after: into(after) },
      comparison,
    );
    return {
      sampleRate: prepared.sampleRate,
      first,
      before,
      after,
      ...(comparison && { difference }),
      ...(ratio !== 1 && { outputRatio: ratio }),
    };
  });
}
