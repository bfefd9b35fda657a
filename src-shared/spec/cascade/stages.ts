/** Reads and checks the `stages` of a cascade. Each is a specification, a call or coefficients. */
import { scaleRate } from '../../filter/rates.ts';
import { importCoefficientObject, importCoefficientText, objectIn } from '../../coefficients/import.ts';
import { TapwrightError, type Advice } from '../../errors.ts';
import { coefficientsOf, filterOf, type DesignResult } from '../../filter/result.ts';
import type { Repair, Spec } from '../../specification.ts';
import { printCall } from '../call/print.ts';
import { stageSpecFrom } from '../call/source.ts';
import { withCanonicalNames } from '../validation/canonical.ts';
import { findResponse } from '../catalog/index.ts';
import { LIMITS } from '../limits.ts';
import { CONVERSION_LIMITS } from '../rate-conversion/limits.ts';
import { readSpecSource } from '../read.ts';
import { refuse } from '../refuse.ts';
import { resolveSpec } from '../resolve.ts';
import type { ResolvedSpec } from '../resolved.ts';
import { NORMALIZED_RATE, withConvertedFrequencies } from '../sample-rate.ts';
import type { UnitConversion } from '../catalog/entry.ts';

/** A stage as a checked specification holds it: a specification or coefficients, with these additional fields. */
export interface StageItem {
  name?: string;
  /** The stage is kept in the list but left out of the filter. */
  bypass?: boolean;
  /** Zeros are inserted before the filter, which runs at the raised rate, and samples are dropped after it. */
  up?: number;
  down?: number;
  /** Absent for coefficients. */
  response?: string;
  /** Left out, a `designfilt` stage takes the rate that reaches it. 2 keeps its frequencies as fractions of Nyquist. */
  sampleRate?: number;
  [field: string]: unknown;
}

/** A stage that is not bypassed: one to design, or given coefficients. */
export type CascadeStage = { index: number; name: string; up: number; down: number } & (
  { spec: ResolvedSpec } | { given: DesignResult }
);

function stageItemsOf({ stages }: Spec): StageItem[] {
  return stages as StageItem[];
}

/**
 * The rate of a stage's filter over the cascade's input rate. At an index past the last stage, that of the output.
 * A ratio that is not valid counts as 1 here, and is refused when its stage is checked.
 */
export function relativeRateAt(cascade: Spec, index: number): number {
  const items = stageItemsOf(cascade);
  const before = items.slice(0, index).reduce((relative, { bypass, up = 1, down = 1, ...own }) => {
    if (bypass) return relative;
    const sampleRate = typeof cascade.sampleRate === 'number' ? cascade.sampleRate * relative : undefined;
    const ratio = findResponse(String(own.response))?.rateRatio?.({ sampleRate, ...own } as Spec) ?? 1;
    return (relative * up * (ratio > 0 && ratio < Infinity ? ratio : 1)) / down;
  }, 1);
  return before * (items[index]?.up ?? 1);
}

/** The sample rate at which a stage's filter runs, if the cascade has one. */
export function stageRateOf(cascade: Spec, index: number): number | undefined {
  const { sampleRate } = cascade;
  return typeof sampleRate === 'number' ? scaleRate(sampleRate, relativeRateAt(cascade, index)) : undefined;
}

function isSameRate(rate: number | undefined, other: number | undefined): boolean {
  return rate === other || Math.abs(Number(rate) / Number(other) - 1) < 1e-10;
}

/** A stage's own specification or coefficients, at the rate that reaches it. */
export function stageSpecOf(cascade: Spec, index: number): StageItem {
  const { name, bypass, up, down, ...own } = stageItemsOf(cascade)[index];
  const inherits = own.response && !findResponse(own.response)?.positional && own.sampleRate === undefined;
  return inherits && typeof cascade.sampleRate === 'number'
    ? { ...own, sampleRate: stageRateOf(cascade, index) }
    : own;
}

/** The cascade with one stage's specification or coefficients replaced. Its name, bypass and factors stay. */
export function withStageSpec(cascade: Spec, index: number, spec: StageItem): Spec {
  const items = stageItemsOf(cascade);
  const { name, bypass, up, down } = items[index];
  const { sampleRate, ...rest } = spec;
  const inherits =
    spec.response &&
    !findResponse(spec.response)?.positional &&
    isSameRate(sampleRate, stageRateOf(cascade, index));
  const item = {
    ...(name && { name }),
    ...(bypass && { bypass }),
    ...(up && { up }),
    ...(down && { down }),
    ...(inherits ? rest : spec),
  };
  return { ...cascade, stages: items.with(index, item) };
}

/** A stage when the cascade's unit of frequency changes. A normalized stage stays as it is. */
export function convertStage(given: unknown, convert: UnitConversion): unknown {
  try {
    const item = readItem(given);
    const isPositional = item.response && findResponse(item.response)?.positional;
    if (item.sampleRate === undefined)
      return isPositional ? item : withConvertedFrequencies(item as Spec, convert);
    if (item.sampleRate === NORMALIZED_RATE) return item;
    const sampleRate = Number(convert(item.sampleRate).toPrecision(11));
    return { ...withConvertedFrequencies(item as Spec, convert), sampleRate };
  } catch (error) {
    // Validation reports it, with the number of the stage.
    if (error instanceof TapwrightError) return given;
    throw error;
  }
}

/** A stage's error or warning as the cascade's: it names the stage, and its repairs are whole cascades. */
export function inStage<T extends Advice & { message: string }>(cascade: Spec, index: number, own: T): T {
  const repairs = own.repairs?.flatMap(({ description, spec }): Repair[] => {
    // A stage cannot choose its own rate, so a rate that was missing goes to the cascade.
    const rate = rateOf(spec);
    const hasRate = cascade.sampleRate !== undefined;
    if (rate && hasRate && !isSameRate(rate, stageRateOf(cascade, index))) return [];
    const sampleRate = rate && !hasRate && scaleRate(rate, 1 / relativeRateAt(cascade, index));
    const whole = withStageSpec({ ...cascade, ...(sampleRate && { sampleRate }) }, index, spec);
    return [{ description, spec: whole, call: printCall(whole) }];
  });
  return { ...own, message: `Stage ${index + 1}: ${own.message}`, ...(repairs && { repairs }) };
}

export function stageError(cascade: Spec, index: number, error: unknown): unknown {
  if (!(error instanceof TapwrightError) || error.info.kind === 'cancelled') return error;
  const { field, message, shortMessage = message } = error.info;
  const path = `stages[${index}]${field ? `.${field}` : ''}`;
  return new TapwrightError({ ...inStage(cascade, index, error.info), field: path, shortMessage });
}

function coefficientItem(result: DesignResult): StageItem {
  return {
    ...coefficientsOf(filterOf(result)),
    ...(result.sampleRate !== null && { sampleRate: result.sampleRate }),
  };
}

function readFactor(name: 'up' | 'down', value: unknown = 1): StageItem {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 1 || value > CONVERSION_LIMITS.factor)
    refuse(
      'out-of-range',
      name,
      `Its ${name} factor must be a whole number from 1 to ${CONVERSION_LIMITS.factor}.`,
    );
  return value > 1 ? { [name]: value } : {};
}

function readItem(given: unknown): StageItem {
  if (typeof given === 'string') {
    const object = objectIn(given);
    if (object) return readItem(object);
    const coefficients = importCoefficientText(given);
    if (coefficients) return coefficientItem(coefficients);
    return readItem(stageSpecFrom(readSpecSource(given)));
  }
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    refuse(
      'wrong-type',
      '',
      'A stage is a specification, a call, or coefficients such as {"b": [0.5, 0.5]}.',
    );
  // A call spells these as it does every argument.
  const {
    Name,
    Bypass,
    Up,
    Down,
    name = Name,
    bypass = Bypass,
    up = Up,
    down = Down,
    ...own
  } = given as Record<string, unknown>;
  if (name !== undefined && (typeof name !== 'string' || name.length > LIMITS.stageNameLength))
    refuse('wrong-type', 'name', `Its name must be text of at most ${LIMITS.stageNameLength} characters.`);
  if (bypass !== undefined && typeof bypass !== 'boolean')
    refuse('wrong-type', 'bypass', 'Bypass must be true or false.');
  const labels = {
    ...(name ? { name } : {}),
    ...(bypass && { bypass }),
    ...readFactor('up', up),
    ...readFactor('down', down),
  };
  if (Object.keys(own).length === 0 && (up ?? down) !== undefined) return { ...labels, b: [1] };
  if (Object.keys(own).some((key) => key.toLowerCase() === 'response'))
    return { ...labels, ...withCanonicalNames(own) };
  if ('stages' in own && !own.b && !own.sos) refuseNested();
  const { b, bImag, a, sos, sampleRate } = own;
  // A design result has other fields beside its coefficients, and one from the library has b and a beside sos.
  const coefficients = 'report' in own ? { ...(sos ? { sos } : { b, bImag, a }), sampleRate } : own;
  const arithmetic = own.arithmetic === undefined ? {} : { arithmetic: own.arithmetic };
  return { ...labels, ...coefficientItem(importCoefficientObject(coefficients)), ...arithmetic };
}

function refuseNested(): never {
  return refuse('nested-cascade', '', 'It is itself a cascade. Put its stages in this list.');
}

function rateOf({ sampleRate }: StageItem): number | undefined {
  return sampleRate === NORMALIZED_RATE ? undefined : sampleRate;
}

/** The cascade with every stage as an object, and with its stages' sample rate if it has none. */
export function withStageItems(cascade: Spec): Spec {
  const { stages } = cascade;
  if (stages === undefined) return cascade;
  const list: unknown[] = Array.isArray(stages) ? stages : [stages];
  if (list.length > LIMITS.stages)
    refuse(
      'too-large',
      'stages',
      `A cascade may have ${LIMITS.stages} stages, and this one has ${list.length}.`,
    );
  const items = list.map((given, index) => {
    try {
      return readItem(given);
    } catch (error) {
      throw stageError(cascade, index, error);
    }
  });
  const rated = items.findIndex((item) => typeof rateOf(item) === 'number');
  if (cascade.sampleRate !== undefined || rated < 0) return { ...cascade, stages: items };
  const relative = relativeRateAt({ ...cascade, stages: items }, rated);
  const sampleRate = scaleRate(items[rated].sampleRate as number, 1 / relative);
  // The other stages were written without a rate, so their frequencies stay fractions of Nyquist.
  const kept = items.map((item) => (item.response ? { sampleRate: NORMALIZED_RATE, ...item } : item));
  return { ...cascade, stages: kept, sampleRate };
}

function readStage(cascade: Spec, index: number): CascadeStage {
  const { name, up = 1, down = 1 } = stageItemsOf(cascade)[index];
  const own = stageSpecOf(cascade, index);
  if (own.response === cascade.response) refuseNested();
  if (own.response === undefined)
    return { index, up, down, name: name ?? 'Coefficients', given: importCoefficientObject(own) };
  const spec = resolveSpec(own);
  if (spec.response.rateRatio && up * down > 1)
    refuse(
      'bad-factors',
      up > 1 ? 'up' : 'down',
      'It changes the rate itself. Remove its up and down factors.',
    );
  return { index, up, down, name: name ?? spec.response.title, spec };
}

function checkRate(cascade: Spec, index: number): void {
  const rate = rateOf(stageItemsOf(cascade)[index]);
  const reaching = stageRateOf(cascade, index);
  if (typeof rate !== 'number' || isSameRate(rate, reaching)) return;
  const own = stageSpecOf(cascade, index);
  const redesigned = withStageSpec(cascade, index, { ...own, sampleRate: reaching });
  refuse(
    'sample-rate-mismatch',
    `stages[${index}].sampleRate`,
    `Stage ${index + 1} is for ${rate} Hz, but its input is at ${String(reaching)} Hz, which would move ` +
      'all its frequencies. Design it for that rate.',
    ...(own.response
      ? [{ description: `Redesign stage ${index + 1}`, changes: { stages: redesigned.stages } }]
      : []),
  );
}

/** All stages share one datapath. */
function checkNoArithmetic(cascade: Spec, index: number): void {
  const items = stageItemsOf(cascade);
  const { arithmetic, ...own } = items[index];
  if (arithmetic === undefined) return;
  refuse(
    'stage-arithmetic',
    `stages[${index}].arithmetic`,
    `Stage ${index + 1} has an arithmetic of its own, and a cascade runs in one. Give it to the cascade.`,
    {
      description: cascade.arithmetic ? `Remove it from stage ${index + 1}` : 'Give it to the cascade',
      changes: { stages: items.with(index, own), arithmetic: cascade.arithmetic ?? arithmetic },
    },
  );
}

/** The stages that are not bypassed, checked. */
export function cascadeStagesOf(cascade: Spec): CascadeStage[] {
  return stageItemsOf(cascade).flatMap(({ bypass }, index) => {
    if (bypass) return [];
    checkRate(cascade, index);
    checkNoArithmetic(cascade, index);
    try {
      return readStage(cascade, index);
    } catch (error) {
      throw stageError(cascade, index, error);
    }
  });
}
