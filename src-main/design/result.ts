import { UNSTABLE } from '../../src-shared/analysis/stability.ts';
import { areStable, judge } from '../../src-shared/verification/verdict.ts';
import { systemError, type Warning } from '../../src-shared/errors.ts';
import { factorsOf, multipliersOf, orderOf } from '../../src-shared/filter/filter.ts';
import { costField, outputRateField } from '../../src-shared/filter/rates.ts';
import { coefficientsOf, type DesignResult } from '../../src-shared/filter/result.ts';
import {
  formatVersionOf,
  stagesOf,
  storedFilter,
  systemOf,
  type StoredFilter,
} from '../../src-shared/filter/stages.ts';
import { largeDesignWarning } from '../../src-shared/spec/repairs/large-designs.ts';
import type { ResolvedSpec } from '../../src-shared/spec/resolved.ts';
import type { Outcome, SeriesOutcome } from './common/designer.ts';

/** MATLAB's design functions raise an impossible odd order by one, where `designfilt` refuses it. */
function raisedOrder(spec: ResolvedSpec, order: number): Warning[] {
  if (!spec.response.needsEvenOrder || order === spec.number('filterOrder')) return [];
  const message = `The order was raised to ${order}: symmetric taps of odd order have no gain at the Nyquist frequency.`;
  return [{ code: 'order-raised', message }];
}

function storedOf(outcome: Outcome | SeriesOutcome): StoredFilter {
  if ('series' in outcome) return storedFilter(outcome.series);
  return { ...coefficientsOf(outcome.filter), ...(outcome.stages && { stages: outcome.stages }) };
}

/** Measures what a method returned. No design reaches a user any other way. */
export function measuredResult(spec: ResolvedSpec, outcome: Outcome | SeriesOutcome): DesignResult {
  const {
    filter: _filter,
    stages: _stages,
    series,
    equalizer,
    warnings: ownWarnings = [],
    ...evidence
  } = outcome as Partial<Outcome & SeriesOutcome>;
  const stored = storedOf(outcome);
  const [filter, stages] = [systemOf(stored), stagesOf(stored)];
  if (!factorsOf(filter).every(({ b, bImag = [], a }) => [b, bImag, a].flat().every(Number.isFinite))) {
    throw systemError(
      'design-failed',
      `The ${spec.method.name} method gave coefficients that are not finite. Try a lower order.`,
    );
  }
  const { meetsSpec, error, bands, transitionPeak, warnings } = judge(spec, filter, stages);
  const stable = areStable(filter, stages);
  const order = orderOf(filter);
  const advice = largeDesignWarning(spec) ?? [];
  return {
    formatVersion: formatVersionOf(stored),
    spec: spec.response.portable?.(spec) ?? spec.given,
    sampleRate: spec.sampleRate,
    ...outputRateField(stages, spec.sampleRate),
    order,
    ...stored,
    ...(equalizer && { equalizer }),
    report: {
      meetsSpec,
      stable,
      error,
      ...evidence,
      multipliers: stages.reduce((sum, stage) => sum + multipliersOf(stage.filter), 0),
      ...costField(stages),
      bands,
      ...(transitionPeak && { transitionPeak }),
      warnings: [stable ? [] : UNSTABLE, warnings, raisedOrder(spec, order), ownWarnings, advice].flat(),
    },
  };
}
