/**
 * The options with which a design allows for the rounding of its coefficients. Every response that can use them gets
 * them here. They change how the filter is found, and never the limits that it is measured against.
 */
import { formatList } from '../../format.ts';
import { fromDecibels } from '../../numeric/decibels.ts';
import { displayName, type Spec } from '../../specification.ts';
import { refuse } from '../refuse.ts';
import type { ResolvedSpec } from '../resolved.ts';
import { flagArgument } from './arguments.ts';
import { remove } from './checks.ts';
import type { NumberName } from './declarations.ts';
import type { ArgumentTable, DesignerEntry, ResponseEntry, SpecSet } from './entry.ts';

/** With 30 fractional bits, coefficients below 2 fill a 32-bit word. */
export const IIR_SEARCH_LIMITS = { bits: 30, order: 64 };
/** That of q31. */
export const MAX_FRACTION_LENGTH = 31;

const ARGUMENTS = {
  designMargin: {
    label: 'Design margin',
    help: 'Leaves room for rounding: the method aims at errors this much below the limits, which can raise the order.',
    group: 'option',
    type: 'number',
    unit: 'dB',
    min: 0,
    max: 60,
  },
  fractionalBits: {
    label: 'Fractional bits',
    help: 'Search for coefficients that are whole numbers times 2^-bits. Left out, they are not rounded.',
    group: 'option',
    type: 'integer',
    min: 0,
    max: MAX_FRACTION_LENGTH,
  },
  fewestBits: flagArgument('Fewest bits', 'Search for the fewest fractional bits that meet the limits.'),
  singlePrecision: flagArgument('Single precision', 'Search for coefficients that float32 holds exactly.'),
} satisfies ArgumentTable;

declare module './declarations.ts' {
  interface Declarations {
    coefficientOptions: { arguments: typeof ARGUMENTS; designers: 'withMargin' | 'withCoefficientFormat' };
  }
}

declare module '../../filter/details.ts' {
  interface DetailTypes extends Record<'deviation' | `${'rounded' | 'unrounded'}Deviation`, number> {
    /** The fewest fractional bits with which the design, after its slack is spread, can simply be rounded. */
    roundingBits: number;
  }
}

type OptionName = keyof typeof ARGUMENTS;

const FORMAT_OPTIONS = ['fractionalBits', 'fewestBits', 'singlePrecision'] as const;

const isRipple = (name: string): boolean => name.startsWith('passbandRipple');
const isAttenuation = (name: string): boolean => name.startsWith('stopbandAttenuation');

function optionsFor({ kind }: ResponseEntry, { arguments: names }: SpecSet): OptionName[] {
  const [hasRipple, hasAttenuation] = [names.some(isRipple), names.some(isAttenuation)];
  const margin: OptionName[] = hasRipple || hasAttenuation ? ['designMargin'] : [];
  if (kind === 'iir') return [...FORMAT_OPTIONS, ...margin];
  // The search for taps keeps nothing but the limits, so it needs them on both kinds of band.
  return kind === 'fir' && hasRipple && hasAttenuation ? ['fractionalBits', ...margin] : margin;
}

function formatOptionsOf(spec: ResolvedSpec): OptionName[] {
  return FORMAT_OPTIONS.filter((name) => spec.has(name) && spec.value(name) !== false);
}

export function usesCoefficientOptions(spec: ResolvedSpec): boolean {
  return spec.has('designMargin') || formatOptionsOf(spec).length > 0;
}

export function hasLimits(spec: ResolvedSpec): boolean {
  return spec.response.bands(spec).some(({ limit }) => limit !== undefined);
}

function checkFormat(spec: ResolvedSpec): void {
  const given = formatOptionsOf(spec);
  if (given.length > 1) {
    const message = `${formatList(given.map(displayName))} each choose the coefficients' format. Keep one.`;
    refuse('inconsistent-arguments', given[1], message, ...given.map(remove));
  }
  if (spec.flag('fewestBits') && !hasLimits(spec))
    refuse(
      'inconsistent-arguments',
      'fewestBits',
      'This design has no ripple or attenuation to meet, so no number of bits is the fewest. Give the number of fractional bits.',
      {
        description: 'Use 14 fractional bits, or your own number',
        changes: { fewestBits: undefined, fractionalBits: 14 },
      },
    );
}

export function withCoefficientOptions(response: ResponseEntry): ResponseEntry {
  const names = response.sets.flatMap((set) => optionsFor(response, set));
  if (names.length === 0) return response;
  return {
    ...response,
    arguments: { ...response.arguments, ...Object.fromEntries(names.map((name) => [name, ARGUMENTS[name]])) },
    sets: response.sets.map((set) => ({
      ...set,
      // These are copies, so compare methods by name.
      methods: set.methods.map((method) => ({
        ...method,
        options: [...method.options, ...optionsFor(response, set)],
      })),
    })),
    check(spec) {
      response.check?.(spec);
      checkFormat(spec);
    },
    designerFor(spec): DesignerEntry | undefined {
      const own = response.designerFor?.(spec);
      if (formatOptionsOf(spec).length > 0) return { designer: 'withCoefficientFormat', optimizes: true };
      return spec.has('designMargin')
        ? { designer: 'withMargin', optimizes: (own ?? spec.method).optimizes }
        : own;
    },
  };
}

export function withoutCoefficientFormat({
  fractionalBits,
  fewestBits,
  singlePrecision,
  ...rest
}: Spec): Spec {
  return rest;
}

/** The specification that the method gets: each attenuation rises by the margin, and each ripple shrinks by it. */
export function withMarginApplied(spec: ResolvedSpec): Spec {
  const { designMargin, ...given } = spec.given;
  const margin = spec.number('designMargin');
  const limits = spec.set.arguments.filter((name) => isRipple(name) || isAttenuation(name));
  const tightened = limits.map((name) => {
    const { min = 0, max = Infinity } = spec.response.arguments[name];
    const limit = spec.number(name as NumberName);
    return [
      name,
      isRipple(name) ? Math.max(min, limit * fromDecibels(-margin)) : Math.min(max, limit + margin),
    ];
  });
  return { ...given, ...Object.fromEntries(tightened) };
}

/** Why the coefficients of an IIR design cannot be searched, or `undefined` when they can. */
export function iirSearchObstacle(order: number, isStable: boolean): string | undefined {
  if (!isStable) return 'This design is unstable, so its coefficients cannot be optimized. Change it first.';
  if (order <= IIR_SEARCH_LIMITS.order) return undefined;
  return `IIR coefficients are optimized up to order ${IIR_SEARCH_LIMITS.order}, and this filter has order ${order}. Lower the order, or export it in fixed point, which rounds them.`;
}
