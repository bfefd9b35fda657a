import type { Advice, OptionFix } from '../../../src-shared/errors.ts';
import { flagOf } from '../../../src-shared/signal/command-line.ts';
import { isOptionName, OPTIONS, type OptionDefinition } from '../../../src-shared/signal/options.ts';

/**
 * The errors whose options are those of `design` for a curve, not those of `filter`, and the prefix of their flags:
 * the option `columns` of the library's `withTarget` is `--target-columns` here.
 */
const CURVE_PREFIXES = new Map([
  ['bad-target', 'target-'],
  ['bad-measurement', 'measurement-'],
  ['missing-target', ''],
  ['graphic-eq', ''],
]);

const SEARCH_ADVICE =
  'To search for better coefficients or a higher order, give the same filter and arithmetic to: tapwright design';

/** The flag and its argument, as the help shows them. */
export function usageOf(name: string, { argument, preset }: OptionDefinition): string {
  if (!argument) return flagOf(name);
  return `${flagOf(name)} ${preset === undefined ? `<${argument}>` : `[${argument}]`}`;
}

function flagsOf({ options }: OptionFix, prefix: string): string {
  return Object.entries(options)
    .map(([name, value]) => {
      const flag = flagOf(prefix + name);
      if (typeof value === 'boolean') return value ? flag : `without ${flag}`;
      return `${flag} ${String(value)}`;
    })
    .join(' ');
}

/** One line for each fix, and one for each related option that no fix sets. */
export function adviceLines({
  code,
  fixes = [],
  relatedOptions = [],
  unknowns,
  canSearch,
}: Advice & { code: string; unknowns?: string[] }): string[] {
  const prefix = CURVE_PREFIXES.get(code) ?? '';
  const others = relatedOptions.filter((name) => !fixes.some(({ options }) => name in options));
  const settings = unknowns?.map((name) => `--set ${/^[\w.]+$/.test(name) ? name : `"${name}"`}=VALUE`);
  return [
    ...(settings ? [`Give the values: ${settings.join(' ')}`] : []),
    ...fixes.map((fix) => `${fix.label}: ${flagsOf(fix, prefix)}`),
    ...(canSearch ? [SEARCH_ADVICE] : []),
    ...others.map((name) =>
      !CURVE_PREFIXES.has(code) && isOptionName(name)
        ? `See ${usageOf(name, OPTIONS[name])}: ${OPTIONS[name].help}`
        : `See ${flagOf(prefix + name)}`,
    ),
  ];
}
