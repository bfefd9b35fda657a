import * as z from 'zod/mini';
import { BAND_TYPES } from '../equalizer/bands.ts';
import { inputError } from '../errors.ts';
import { DESIGN_FORMAT_VERSION, type DesignResult, type Stage } from '../filter/result.ts';
import { MAX_POLES, MAX_SECTIONS, MAX_TAPS } from './assemble.ts';

const number = z.number();
const figure = z.nullable(number);
const verdict = z.nullable(z.boolean());
const taps = z.array(number).check(z.minLength(1), z.maxLength(MAX_TAPS));
const section = z.tuple([number, number, number, z.literal(1), number, number]);
const sections = z.optional(z.array(section).check(z.minLength(1), z.maxLength(MAX_SECTIONS)));
const denominator = z.optional(taps.check(z.maxLength(MAX_POLES + 1)));
const factor = z.int().check(z.positive(), z.maximum(MAX_TAPS));

// Loose, so that fields which a later release adds are kept.
const band = z.looseObject({
  name: z.string(),
  kind: z.string(),
  low: z.optional(number),
  high: z.optional(number),
  figure: z.string(),
  unit: z.string(),
  wanted: figure,
  // JSON writes a figure that was not finite as null.
  reached: figure,
  margin: figure,
  met: verdict,
});

const stage = z.looseObject({
  name: z.string(),
  b: taps,
  a: denominator,
  sos: sections,
  period: factor,
  up: z.optional(factor),
  down: z.optional(factor),
  arithmetic: z.optional(
    z.union([
      z.looseObject({ kind: z.enum(['float64', 'float32']) }),
      z.looseObject({ kind: z.literal('fixed'), bits: z.int(), fractionalBits: z.int() }),
    ]),
  ),
  source: z.optional(z.int()),
  cic: z.optional(
    z.looseObject({
      order: factor.check(z.maximum(64)),
      differentialDelay: factor,
      registerGrowth: z.array(z.int()),
    }),
  ),
});

const equalizer = z.looseObject({
  preampDb: number,
  bands: z.array(
    z.looseObject({
      type: z.enum(Object.keys(BAND_TYPES)),
      frequency: number,
      gainDb: z.optional(number),
      q: z.optional(number),
      bandwidth: z.optional(number),
      slope: z.optional(number),
      enabled: z.optional(z.boolean()),
    }),
  ),
});

const designResult = z.looseObject({
  formatVersion: z.int().check(z.positive()),
  spec: z.looseObject({ response: z.string() }),
  sampleRate: z.nullable(number.check(z.positive())),
  order: z.int().check(z.nonnegative()),
  b: z.optional(taps),
  bImag: z.optional(taps),
  a: denominator,
  sos: sections,
  stages: z.optional(z.array(stage).check(z.minLength(1))),
  equalizer: z.optional(equalizer),
  report: z.looseObject({
    meetsSpec: verdict,
    stable: z.boolean(),
    error: figure,
    multipliers: number,
    bands: z.array(band),
    warnings: z.array(z.looseObject({ code: z.string(), message: z.string() })),
  }),
});

function isInvalidStage({ b, a, period }: Stage): boolean {
  return (a && a[0] !== 1) || (b.length - 1) * period >= MAX_TAPS;
}

/** Checks the `stages` of a design result, and returns the same list. */
export function readStages(value: unknown): Stage[] {
  if (
    z.array(stage).check(z.minLength(1)).safeParse(value).success &&
    !(value as Stage[]).some(isInvalidStage)
  )
    return value as Stage[];
  const message =
    'The stages must be those of a design result. Design a specification with `designfilt` first.';
  throw inputError('bad-argument', message, { field: 'stages' });
}

function invalidField({ b, bImag, a, sos, stages = [] }: DesignResult): string | undefined {
  const invalid = stages.findIndex(isInvalidStage);
  if (invalid >= 0) return `stages.${invalid}`;
  if (!b && !sos && stages.length > 0) return a ? 'a' : bImag && 'bImag';
  if (!b === !sos) return sos ? 'sos' : 'b';
  if (bImag && (a || bImag.length !== b?.length)) return 'bImag';
  return a && (sos || a[0] !== 1) ? 'a' : undefined;
}

function withCheckedExact(design: DesignResult): DesignResult {
  const { formatVersion, spec, sampleRate, exact } = design;
  if (exact !== undefined) readDesignResult({ ...exact, formatVersion, spec, sampleRate, exact: undefined });
  return design;
}

/** Checks a stored design result and returns the same object. Nothing is designed or measured again. */
export function readDesignResult(value: unknown): DesignResult {
  const version = (value as Partial<DesignResult> | null)?.formatVersion;
  if (typeof version === 'number' && version > DESIGN_FORMAT_VERSION)
    throw inputError(
      'newer-format',
      `This design has format version ${version}, from a newer Tapwright. Update Tapwright to open it.`,
    );
  const { error } = designResult.safeParse(value);
  const field = error ? error.issues[0].path.join('.') : invalidField(value as DesignResult);
  if (field === undefined) return withCheckedExact(value as DesignResult);
  throw inputError(
    'bad-design-file',
    `The stored design is damaged: ${field ? `"${field}"` : 'its content'} is missing or not valid. ` +
      'Design it again from its specification, or give the coefficients alone.',
    { field },
  );
}
