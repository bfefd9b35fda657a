/** A design is a list of stages in series. Most designs have one. */
import { inputError } from '../errors.ts';
import { convolve, upsample } from '../numeric/polynomial.ts';
import { FLOAT64, type Arithmetic } from './arithmetic.ts';
import { hasCicTaps, type CicStructure } from './cic.ts';
import { orderOf, storedCoefficients, type Filter, type System } from './filter.ts';
import { coefficientsOf, filterOf, type Coefficients, type Stage } from './result.ts';

/** Inserts `up` - 1 zeros after each sample, filters by H(z^period), and keeps every `down`-th sample. */
export interface FilterStage {
  name: string;
  filter: Filter;
  /** Above 1 only for FIR filters. */
  period: number;
  up: number;
  down: number;
  arithmetic: Arithmetic;
  /** In a cascade: the index of the specification's stage that this one comes from. */
  source?: number;
  cic?: CicStructure;
}

/** What a design result stores of its filter: the whole, the stages, or both. */
export interface StoredFilter extends Coefficients {
  stages?: Stage[];
}

export function filterStage(filter: Filter, name = 'Filter', period = 1): FilterStage {
  return { name, filter, period, up: 1, down: 1, arithmetic: FLOAT64 };
}

/** A stage stops being a CIC filter when its taps are rounded or edited. In fixed point, its gain may be rounded. */
function cicField({ cic, filter, period, up, down, arithmetic }: FilterStage): Pick<Stage, 'cic'> {
  if (!cic || filter.kind !== 'fir' || period !== 1) return {};
  const gain =
    arithmetic.kind === 'fixed' ? filter.b[0] * (up * down * cic.differentialDelay) ** cic.order : up;
  return hasCicTaps(cic, filter.b, { up, down }, gain) ? { cic } : {};
}

/** A stored stage that has both taps and sections becomes two, with the rate changes outside them. */
function readStage(stage: Stage): FilterStage[] {
  const { name, b, a, sos, period, up = 1, down = 1, arithmetic = FLOAT64, source } = stage;
  const common = { name, period: 1, up, down, arithmetic, ...(source !== undefined && { source }) };
  const taps = a
    ? { ...common, filter: filterOf({ b: upsample(b, period), a }) }
    : { ...common, period, filter: filterOf({ b }) };
  if (!sos) return [{ ...taps, ...cicField({ ...taps, cic: stage.cic }) }];
  const sections = { ...common, filter: filterOf({ sos }) };
  if (!a && b.length === 1 && b[0] === 1) return [sections];
  return [
    { ...taps, down: 1 },
    { ...sections, up: 1 },
  ];
}

export function storedStage(stage: FilterStage): Stage {
  const { name, filter, period, up, down, arithmetic, source } = stage;
  return {
    name,
    b: [1],
    ...coefficientsOf(filter),
    period,
    ...(up > 1 && { up }),
    ...(down > 1 && { down }),
    ...(arithmetic.kind !== 'float64' && { arithmetic }),
    ...(source !== undefined && { source }),
    ...cicField(stage),
  };
}

/** Every stage of a design, for showing and measuring each. */
export function stagesOf(design: StoredFilter): FilterStage[] {
  return design.stages ? design.stages.flatMap(readStage) : [filterStage(filterOf(design))];
}

/** The stages that run on a signal in float64: one, where the design stores its whole filter. */
export function implementationOf(design: StoredFilter): FilterStage[] {
  return design.b || design.sos ? [filterStage(filterOf(design))] : stagesOf(design);
}

/** False after the whole was edited in a design file. The whole is then the filter, as it is when filtering. */
function wholeMatchesStages(design: StoredFilter): boolean {
  const [whole, product] = [filterOf(design), systemOfStages(stagesOf(design))].map(storedCoefficients);
  const tolerance = 1e-12 * whole.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
  return (
    whole.length === product.length && whole.every((value, k) => Math.abs(value - product[k]) <= tolerance)
  );
}

/**
 * Whether the stages are rounded and exported separately. A cascade's are, even where they multiply out to one
 * filter, because each has limits of its own. An interpolated FIR design's are not: its filter is `b`.
 */
export function isCascade(design: StoredFilter): boolean {
  if (!design.b && !design.sos) return true;
  return (design.stages ?? []).some(({ source }) => source !== undefined) && wholeMatchesStages(design);
}

/** The stages that are rounded and exported. */
export function separateStagesOf(design: StoredFilter): FilterStage[] {
  return isCascade(design) ? stagesOf(design) : implementationOf(design);
}

export function changesRate(stages: FilterStage[]): boolean {
  return stages.some(({ up, down }) => up > 1 || down > 1);
}

/** "FIR, 41 taps, order 40". */
export function describeFilter(filter: Filter): string {
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const iirForm = filter.kind === 'sos' ? count(filter.sos.length, 'section') : 'direct form';
  const form = filter.kind === 'fir' ? `FIR, ${count(filter.b.length, 'tap')}` : `IIR, ${iirForm}`;
  return `${form}, order ${orderOf(filter)}`;
}

/** The stage's name. Messages count bypassed stages too, so their number is added where it differs from `index`. */
export function stageLabel({ name, source }: FilterStage, index: number): string {
  return source === undefined || source === index
    ? name
    : `${name} (stage ${source + 1} of the specification)`;
}

/** H(z^factor). */
export function upsampled(filter: Filter, factor: number): Filter[] {
  if (factor === 1) return [filter];
  const spread = (values: number[]): number[] => upsample(values, factor);
  if (filter.kind === 'fir')
    return [{ kind: 'fir', b: spread(filter.b), ...(filter.bImag && { bImag: spread(filter.bImag) }) }];
  const ratios =
    filter.kind === 'sos' ? filter.sos.map((row) => ({ b: row.slice(0, 3), a: row.slice(3) })) : [filter];
  return ratios.map(({ b, a }) => ({ kind: 'transfer', b: spread(b), a: spread(a) }));
}

/** Skips the zeros of an upsampled filter, without which a long chain would take minutes to multiply out. */
function convolveSparse(dense: number[], sparse: number[]): number[] {
  const product = new Float64Array(dense.length + sparse.length - 1);
  sparse.forEach((tap, shift) => {
    if (tap !== 0) for (let k = 0; k < dense.length; k++) product[shift + k] += tap * dense[k];
  });
  return Array.from(product);
}

/**
 * The transfer function of stages in series: one filter where they are all FIR or all sections.
 *
 * With rate changes it is the filter at the input rate times the product of all `up`. By the noble identities,
 * stage k then acts as H(z^m), where m is its period times the earlier stages' `down` and the later ones' `up`.
 * That needs the earlier `down` and the later `up` to be coprime; `analysis/tones.ts` holds for any factors.
 */
export function systemOfStages(stages: FilterStage[]): System {
  const filters = stages.flatMap(({ filter, period }, index) => {
    const factor = stages.reduce(
      (m, { up, down }, other) => m * (other < index ? down : other > index ? up : 1),
      period,
    );
    return upsampled(filter, factor);
  });
  if (filters.length === 1) return filters[0];
  if (filters.every((filter) => filter.kind === 'sos'))
    return { kind: 'sos', sos: filters.flatMap(({ sos }) => sos) };
  if (filters.every((filter) => filter.kind === 'fir'))
    return {
      kind: 'fir',
      b: filters.map(({ b }) => b).reduce(changesRate(stages) ? convolveSparse : convolve),
    };
  return { kind: 'series', filters };
}

/** The transfer function of a whole design, for analysis and plots. */
export function systemOf(design: StoredFilter): System {
  return systemOfStages(implementationOf(design));
}

/** `systemOf` for work whose frequencies and delays are those of the design's own sample rate. */
export function singleRateSystemOf(design: StoredFilter): System {
  const stages = implementationOf(design);
  if (!changesRate(stages)) return systemOfStages(stages);
  throw inputError(
    'changes-rate',
    'This design changes the sample rate, so it has no single transfer function. Use followTones or conversionInfo, or give the coefficients of one stage.',
  );
}

/** Stages as a result stores them, with the whole too where that is one filter at one rate. */
export function storedFilter(stages: FilterStage[]): StoredFilter {
  const whole = changesRate(stages) ? undefined : systemOfStages(stages);
  return { ...(whole && whole.kind !== 'series' && coefficientsOf(whole)), stages: stages.map(storedStage) };
}

/** The lowest format version that holds a design. Version 1 has a whole filter, and only FIR stages at one rate. */
export function formatVersionOf({ b, sos, stages = [] }: StoredFilter): number {
  return (b || sos) && !stages.some((stage) => stage.sos || stage.a || stage.up || stage.down) ? 1 : 2;
}
