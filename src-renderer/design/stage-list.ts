/** Edits to the list of stages. Each function returns a new specification. */
import { importCoefficientObject } from '../../src-shared/coefficients/import.ts';
import { TapwrightError } from '../../src-shared/errors.ts';
import { exactOf, specInArithmetic } from '../../src-shared/filter/design-arithmetic.ts';
import { coefficientsOf, type DesignResult } from '../../src-shared/filter/result.ts';
import { changesRate, separateStagesOf, upsampled } from '../../src-shared/filter/stages.ts';
import type { SpecSource } from '../../src-shared/spec/call/source.ts';
import {
  relativeRateAt,
  stageRateOf,
  stageSpecOf,
  withStageSpec,
  type StageItem,
} from '../../src-shared/spec/cascade/stages.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import { CASCADE } from '../../src-shared/spec/catalog/cascade.ts';
import { specAtRate } from '../../src-shared/spec/sample-rate.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { withChanges } from './paths.ts';
import { hertzRateOf, withSampleRate } from './sample-rate.ts';

/** A finished filter, or a specification. */
export type DesignSource = { result: DesignResult } | (Partial<SpecSource> & { spec: Spec });

export function hasStageList(spec: Spec | null | undefined): boolean {
  return findResponse(String(spec?.response))?.editor === 'stages';
}

/** Empty for a single design. */
export function stageListOf(spec: Spec | null | undefined): StageItem[] {
  return hasStageList(spec) && Array.isArray(spec?.stages) ? (spec.stages as StageItem[]) : [];
}

export function stageTitle({ name, response }: StageItem): string {
  return name ?? (response === undefined ? 'Coefficients' : (findResponse(response)?.title ?? response));
}

/** The rate in hertz at which a stage's filter runs. Past the last stage, it is the output rate. */
export function hertzRateAt(cascade: Spec, index: number): number | undefined {
  const rate = hertzRateOf(cascade);
  return rate && stageListOf(cascade).length > 0 ? stageRateOf(cascade, index) : rate;
}

/** A cascade without a sample rate takes the one that gives the stage at `index` this rate. */
function withRateFromStage(cascade: Spec, index: number, rate: number | undefined): Spec {
  if (!rate || hertzRateOf(cascade)) return cascade;
  return withCascadeRate(
    cascade,
    rate / (stageListOf(cascade).length > 0 ? relativeRateAt(cascade, index) : 1),
  );
}

/** A designed stage with its frequencies in the cascade's unit, so that it can stand alone. */
function standaloneStage(cascade: Spec, index: number): StageItem {
  const own = stageSpecOf(cascade, index);
  return own.response && !hertzRateOf(own) ? withSampleRate(own as Spec, hertzRateAt(cascade, index)) : own;
}

/** Changes the rate of the whole, by the rule of `withSampleRate`. Coefficients keep the rate that they are for. */
export function withCascadeRate(cascade: Spec, rate: number | undefined): Spec {
  const converted = withSampleRate({ ...cascade, stages: [] }, rate);
  return stageListOf(cascade).reduce<Spec>(
    (whole, _, index) => {
      const own = standaloneStage(cascade, index) as Spec;
      if (own.response) return withStageSpec(whole, index, withSampleRate(own, hertzRateAt(whole, index)));
      return withStageSpec(
        whole,
        index,
        rate === undefined ? withChanges(own, { sampleRate: undefined }) : own,
      );
    },
    { ...converted, stages: stageListOf(cascade) },
  );
}

/** Replaces one stage. A cascade without a sample rate takes the stage's. */
export function withStage(cascade: Spec, index: number, stage: StageItem): Spec {
  return withStageSpec(withRateFromStage(cascade, index, hertzRateOf(stage)), index, stage);
}

/** A result as stages of coefficients. */
function coefficientStages(result: DesignResult): StageItem[] {
  const stages = separateStagesOf(result);
  // Stages at several rates take theirs from the cascade.
  const rate = result.sampleRate === null || changesRate(stages) ? {} : { sampleRate: result.sampleRate };
  return stages.flatMap(({ filter, period, up, down }) =>
    upsampled(filter, period).map((part) => ({
      ...coefficientsOf(part),
      ...rate,
      ...(up > 1 && { up }),
      ...(down > 1 && { down }),
    })),
  );
}

/** The stages that a source adds to a cascade at this rate. */
function stagesFrom(source: DesignSource, rate: number | undefined): StageItem[] {
  if ('result' in source) {
    const { spec } = exactOf(source.result);
    return findResponse(spec.response)
      ? stagesFrom({ spec, isNormalized: true }, rate)
      : coefficientStages(exactOf(source.result));
  }
  // A stage runs in the arithmetic of its cascade.
  const [spec, { isNormalized = false, holdsAtAnyRate }] = [specInArithmetic(source.spec), source];
  if (hasStageList(spec)) {
    const whole = hertzRateOf(spec) || !rate ? spec : withCascadeRate(spec, rate);
    return stageListOf(whole).map((item, index) => ({ ...item, ...stageSpecOf(whole, index) }));
  }
  try {
    return [specAtRate({ spec, isNormalized, holdsAtAnyRate }, rate)];
  } catch (error) {
    // The cascade reports a stage for another rate, with a repair.
    if (error instanceof TapwrightError) return [spec];
    throw error;
  }
}

/** Replaces `count` stages at `index` by those of the source. One stage in place of one keeps its name. */
export function withStagesSpliced(cascade: Spec, index: number, count: number, source: DesignSource): Spec {
  const added = stagesFrom(source, hertzRateAt(cascade, index));
  const whole = withRateFromStage(cascade, index, added.map(hertzRateOf).find(Boolean));
  const list = stageListOf(whole);
  const labeled = count === 1 && added.length === 1 ? [list[index]] : added;
  return added.reduce<Spec>(
    (spec, { name, bypass, up, down, ...own }, offset) => withStageSpec(spec, index + offset, own),
    { ...whole, stages: list.toSpliced(index, count, ...labeled) },
  );
}

/** A design as a cascade, so that stages can be added to it. */
export function asCascade(source: DesignSource): Spec {
  if ('spec' in source && hasStageList(source.spec)) return source.spec;
  return withStagesSpliced({ response: CASCADE.name, stages: [] }, 0, 0, source);
}

/** Sets a stage's name, bypass or rate factors. `undefined` removes one. */
export function withStageLabels(
  cascade: Spec,
  index: number,
  labels: Pick<StageItem, 'name' | 'bypass' | 'up' | 'down'>,
): Spec {
  const list = stageListOf(cascade);
  return { ...cascade, stages: list.with(index, withChanges(list[index] as Spec, labels)) };
}

export function withStageMoved(cascade: Spec, from: number, to: number): Spec {
  const list = stageListOf(cascade);
  return { ...cascade, stages: list.toSpliced(from, 1).toSpliced(to, 0, list[from]) };
}

/** Removes a stage. If one remains, it becomes a single design again, unless it has rate factors. */
export function withoutStage(cascade: Spec, index: number): DesignSource {
  const stages = stageListOf(cascade).toSpliced(index, 1);
  if (stages.length !== 1 || stages[0].up || stages[0].down) return { spec: { ...cascade, stages } };
  const last = standaloneStage({ ...cascade, stages }, 0);
  if (last.response) return { spec: last as Spec };
  const result = importCoefficientObject(last);
  return { result: { ...result, sampleRate: result.sampleRate ?? hertzRateOf(cascade) ?? null } };
}
