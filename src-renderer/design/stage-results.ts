import { COEFFICIENTS_RESPONSE } from '../../src-shared/coefficients/import.ts';
import { orderOf } from '../../src-shared/filter/filter.ts';
import { filterRates, totalFactors, withGain } from '../../src-shared/filter/rates.ts';
import { coefficientsOf, type BandReport, type DesignResult } from '../../src-shared/filter/result.ts';
import {
  changesRate,
  filterStage,
  implementationOf,
  stagesOf,
  storedFilter,
  systemOfStages,
  upsampled,
  type FilterStage,
} from '../../src-shared/filter/stages.ts';
import { stageSpecOf } from '../../src-shared/spec/cascade/stages.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { specifiedStagesOf } from '../../src-shared/verification/design-stages.ts';
import { basisOfResult, perResult } from './per-result.ts';
import { stageListOf, stageTitle } from './stage-list.ts';

/** One stage as a result of its own, for plots and the form. Its report has only its own bands. */
export interface StageResult {
  /** Its place in the specification's list, which counts bypassed stages too. */
  index: number;
  name: string;
  result: DesignResult;
}

/** A design's transfer function is defined at its input rate times this factor. See `systemOfStages`. */
export function upsamplingOf(result: DesignResult): number {
  return totalFactors(implementationOf(result)).up;
}

/** One stage as it acts on the whole: H(z^m) at the common rate, with the gain that upsampling to it needs. */
function atCommonRate(stages: FilterStage[], index: number, isFirstPart: boolean): FilterStage[] {
  const { filter, period, up } = stages[index];
  const common = totalFactors(stages).up;
  const factor = Math.round((period * common) / filterRates(stages, 1)[index]);
  return upsampled(withGain(filter, (isFirstPart ? common : 1) / up), factor).map((part) =>
    filterStage(part),
  );
}

function splitIntoStages(whole: DesignResult): StageResult[] {
  // Most designs go with no fixed filter, and need not be validated again to find that out.
  const stages = basisOfResult(whole)?.response.stages ? specifiedStagesOf(whole) : stagesOf(whole);
  const items = stageListOf(whole.spec);
  const indices = stages.map(({ source }, position) => (items.length > 0 ? source : position));
  if (items.length === 0 && stages.length < 2) return [];
  const { up } = totalFactors(stages);
  return [...new Set(indices)].flatMap((index) => {
    if (index === undefined) return [];
    // A stage of several parts needs the gain of the common rate only once.
    const parts = indices.flatMap((other, position) =>
      other === index ? atCommonRate(stages, position, position === indices.indexOf(index)) : [],
    );
    const system = systemOfStages(parts);
    const item = items.at(index);
    const hasSpec = item?.response !== undefined && !changesRate(stages);
    const bands = whole.report.bands
      .filter(({ stage }) => stage === index)
      .map((row): BandReport => ({ ...row, name: row.name.replace(/^Stage \d+ /, '') }));
    const result: DesignResult = {
      formatVersion: whole.formatVersion,
      spec: hasSpec ? (stageSpecOf(whole.spec, index) as Spec) : { response: COEFFICIENTS_RESPONSE },
      sampleRate: whole.sampleRate,
      order: orderOf(system),
      ...(system.kind === 'series' || up > 1
        ? storedFilter(parts.with(0, { ...parts[0], up }))
        : coefficientsOf(system)),
      report: { ...whole.report, bands, warnings: [] },
    };
    return { index, name: item ? stageTitle(item) : stages[index].name, result };
  });
}

/** The stages of a cascade, or the parts of a design such as an interpolated FIR filter. Empty for one filter. */
export const stageResultsOf = perResult(splitIntoStages);
