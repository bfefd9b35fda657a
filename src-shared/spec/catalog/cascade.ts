import { measure } from '../../analysis/measure.ts';
import { withGain } from '../../filter/rates.ts';
import type { BandReport } from '../../filter/result.ts';
import { systemOfStages, type FilterStage } from '../../filter/stages.ts';
import { convertMaskItem, maskBands } from '../cascade/mask.ts';
import { cascadeStagesOf, convertStage, relativeRateAt, withStageItems } from '../cascade/stages.ts';
import type { ResolvedSpec } from '../resolved.ts';
import type { ArgumentTable, ResponseDefinition } from './entry.ts';
import { method } from './methods.ts';

const ARGUMENTS = {
  stages: {
    label: 'Stages',
    help: 'The filters in order. Each is a specification, a call or coefficients, and may have a name, bypass, up and down.',
    group: 'option',
    type: 'list',
    convertItem: (item, convert): unknown => convertStage(item, convert),
  },
  mask: {
    label: 'Mask',
    help: "Limits for the whole cascade. A band has kind 'pass' with ripple or 'stop' with attenuation, and low and high.",
    group: 'option',
    type: 'list',
    convertItem: (item, convert): unknown => convertMaskItem(item, convert),
  },
} satisfies ArgumentTable;

declare module './declarations.ts' {
  interface Declarations {
    cascade: { arguments: typeof ARGUMENTS; designers: 'cascade' };
  }
}

/** A stage's parts against its own specification, without the factors and the gain that the cascade added. */
function ownRows(spec: ResolvedSpec, parts: FilterStage[], up: number): BandReport[] {
  if (spec.response.measureStages) return spec.response.measureStages(spec, parts).bands;
  const filter = systemOfStages(
    parts.map((part, index) => ({
      ...part,
      filter: withGain(part.filter, index === 0 ? 1 / up : 1),
      up: 1,
      down: 1,
    })),
  );
  if (filter.kind === 'series') return [];
  const withFixed = spec.response.stages?.(spec, filter);
  const { bands } = measure(
    withFixed ? systemOfStages(withFixed) : filter,
    spec.response.bands(spec, filter),
    spec.nyquist,
  );
  return [...bands, ...(spec.response.otherChecks?.(spec, filter) ?? [])];
}

/** Each designed stage against its own limits. */
function stageChecks(cascade: ResolvedSpec, stages: FilterStage[]): BandReport[] {
  return cascadeStagesOf(cascade.given).flatMap((stage) => {
    const own = stages.filter(({ source }) => source === stage.index);
    if (!('spec' in stage) || own.length === 0) return [];
    const { spec } = stage;
    const nyquist = cascade.nyquist * relativeRateAt(cascade.given, stage.index);
    const inCascadeUnits = (frequency?: number): number | undefined =>
      frequency && Number(((frequency * nyquist) / spec.nyquist).toPrecision(14));
    return ownRows(spec, own, stage.up)
      .filter(({ met }) => met !== null)
      .map(({ name, low, high, worstFrequency, ...row }) => ({
        name: `Stage ${stage.index + 1} ${name.toLowerCase()}`,
        ...row,
        ...(low !== undefined && { low: inCascadeUnits(low), high: inCascadeUnits(high) }),
        ...(worstFrequency !== undefined && { worstFrequency: inCascadeUnits(worstFrequency) }),
        stage: stage.index,
      }));
  });
}

export const CASCADE: ResponseDefinition = {
  name: 'cascade',
  title: 'Cascade',
  summary: 'Several filters in series, as one design.',
  kind: 'mixed',
  editor: 'stages',
  arguments: ARGUMENTS,
  sets: [{ arguments: ['stages'], methods: [method('series', 'cascade', 'mask')] }],
  start: { stages: ["butter(2, 0.01, 'high')", 'butter(4, 0.4)'] },
  normalize: (given) => withStageItems(given),
  check(spec) {
    cascadeStagesOf(spec.given);
    maskBands(spec);
  },
  bands: (spec) => maskBands(spec),
  stageChecks,
};
