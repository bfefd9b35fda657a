import { formatList, formatNumber } from '../../format.ts';
import { COMMON_ARGUMENTS } from '../catalog/arguments.ts';
import type { MethodEntry, ResponseEntry, SpecSet } from '../catalog/entry.ts';
import { findResponse } from '../catalog/index.ts';
import { argumentOf, expandNames, similarNames } from '../names.ts';
import { refuse, type SpecFix } from '../refuse.ts';
import { displayName, type Spec } from '../../specification.ts';
import { bandCountOf, fitToSet, equivalentLimit } from '../starting-values.ts';

/** How a specification differs from one set and method. */
interface SetMatch {
  set: SpecSet;
  method: MethodEntry;
  missing: string[];
  extra: string[];
  /** Limits of the set that were given under another band's name, as one for two bands or the other way round. */
  renamedLimits: string[];
  /** Arguments of the set that are left to their defaults. */
  defaulted: number;
  otherMethod: boolean;
}

/** A set this much further than the nearest loses two more of the user's values, and is not offered. */
const MAX_EXTRA_DISTANCE = 9;

const METHOD_ALIASES: Record<string, string> = {
  butterworth: 'butter',
  chebyshev1: 'cheby1',
  chebyshev2: 'cheby2',
  elliptic: 'ellip',
  kaiser: 'kaiserwin',
  firls: 'ls',
  leastsquares: 'ls',
  remez: 'equiripple',
  firpm: 'equiripple',
  lr: 'linkwitzriley',
};

function matchesOf(response: ResponseEntry, given: Spec, wantedMethod: string | undefined): SetMatch[] {
  const bands = bandCountOf(response, given);
  const names = Object.keys(given).filter(
    (name) => !['response', 'designMethod'].includes(name) && !(name in COMMON_ARGUMENTS),
  );
  return response.sets.flatMap((set) => {
    const wanted = expandNames(set.arguments, bands);
    const absent = wanted.filter((name) => !(name in given));
    const missing = absent.filter((name) => argumentOf(response, name).default === undefined);
    return set.methods.map((method) => {
      const options = expandNames(method.options, bands);
      const extra = names.filter((name) => !wanted.includes(name) && !options.includes(name));
      return {
        set,
        method,
        missing,
        extra,
        renamedLimits: absent.filter((name) => equivalentLimit(response, name, extra) !== undefined),
        defaulted: absent.length - missing.length,
        otherMethod: wantedMethod === undefined ? Boolean(method.onlyByName) : wantedMethod !== method.name,
      };
    });
  });
}

function isExact({ missing, extra, otherMethod }: SetMatch): boolean {
  return missing.length === 0 && extra.length === 0 && !otherMethod;
}

/** Losing one of the user's values is worse than adding one, unless it is kept under another name. */
function distanceOf(
  response: ResponseEntry,
  { missing, extra, renamedLimits, defaulted, otherMethod }: SetMatch,
): number {
  const frequencies = (names: string[]): number => names.filter((name) => /Frequency\d?$/.test(name)).length;
  const renamed = Math.min(frequencies(missing), frequencies(extra)) + Math.min(1, renamedLimits.length);
  const options = extra.filter((name) => response.arguments[name]?.group === 'option').length;
  return (
    2 * missing.length + 5 * extra.length - options - 4.5 * renamed + 0.25 * defaulted + (otherMethod ? 4 : 0)
  );
}

function fixFor(response: ResponseEntry, given: Spec, match: SetMatch): SpecFix {
  const fitted = fitToSet(response, match.set, match.method, given);
  const shown = (name: string): string => {
    const value = fitted[name];
    return displayName(name) + (typeof value === 'number' ? ` ${formatNumber(value)}` : '');
  };
  const added = Object.keys(fitted).filter((name) => !(name in given) && name !== 'designMethod');
  const steps = [
    ...(added.length > 0 ? [`add ${formatList(added.map(shown))}`] : []),
    ...(match.extra.length > 0 ? [`remove ${formatList(match.extra.map(displayName))}`] : []),
    ...(match.otherMethod ? [`use ${match.method.name}`] : []),
  ];
  const removed = Object.fromEntries(Object.keys(given).map((name) => [name, undefined]));
  const method = match.otherMethod || response.sets.length === 1 ? '' : ` (${match.method.name})`;
  return {
    description: displayName(steps.join('; ')) + method,
    changes: { ...fitted, ...removed, ...fitted },
  };
}

function explain(
  response: ResponseEntry,
  given: Spec,
  matches: SetMatch[],
  nearest: SetMatch,
): [string, string, string] {
  const { missing, extra, renamedLimits } = nearest;
  const list = (names: string[]): string => formatList(names.map(displayName));
  const validMethods = matches
    .filter((match) => !match.method.onlyByName && isExact({ ...match, otherMethod: false }))
    .map(({ method }) => `'${method.name}'`);
  if (validMethods.length > 0) {
    const advice = formatList([...new Set(validMethods)], 'or');
    const message = `DesignMethod '${String(given.designMethod).slice(0, 40)}' does not fit these arguments of ${response.name}. Use ${advice}.`;
    return ['method-mismatch', 'designMethod', message];
  }
  if (extra.length === 0) {
    return [
      'missing-argument',
      missing[0],
      `This ${response.name} specification is incomplete. Add ${list(missing)}.`,
    ];
  }
  const others =
    given.designMethod === undefined ? 'the other arguments' : 'this DesignMethod and the other arguments';
  const cause = `${list(extra)} ${extra.length > 1 ? 'do' : 'does'} not go with ${others} of ${response.name}.`;
  const advice =
    missing.length + renamedLimits.length > 0
      ? `The nearest valid set has ${list([...missing, ...renamedLimits])} instead.`
      : 'Remove it, or choose another set.';
  return ['inconsistent-arguments', extra[0], `${cause} ${advice}`];
}

/** The nearest match, the nearest with the method that was asked for, one that only lacks its method's name, then the best of each other set that is near. */
function matchesToOffer(response: ResponseEntry, ranked: SetMatch[]): SetMatch[] {
  const maxDistance = distanceOf(response, ranked[0]) + MAX_EXTRA_DISTANCE;
  const near = ranked.filter((match) => distanceOf(response, match) <= maxDistance);
  const withMethod = near.find(({ otherMethod }) => !otherMethod) ?? near[0];
  const oneForEachSet = near.filter((match) => match === near.find(({ set }) => set === match.set));
  const unnamed = near.filter(
    (match) => match.method.onlyByName && isExact({ ...match, otherMethod: false }),
  );
  return [...new Set([near[0], withMethod, ...unnamed, ...oneForEachSet])].slice(0, 5);
}

/** An IIR method asked of an FIR response, or the other way round, may mean the other response. */
function otherKindFixes(response: ResponseEntry, method: string | undefined): SpecFix[] {
  const other = response.counterpart && findResponse(response.counterpart);
  const offers = ({ sets }: ResponseEntry): boolean =>
    sets.some(({ methods }) => methods.some(({ name }) => name === method));
  if (!other || offers(response) || !offers(other)) return [];
  return [{ description: `Use ${other.name}`, changes: { response: other.name } }];
}

/** The set and method that the arguments match. Otherwise refuses, with the nearest sets as fixes. */
export function matchSet(response: ResponseEntry, given: Spec): { set: SpecSet; method: MethodEntry } {
  const asked = given.designMethod === undefined ? undefined : String(given.designMethod).toLowerCase();
  const matches = matchesOf(response, given, asked);
  const [exact] = matches.filter(isExact).sort((a, b) => a.defaulted - b.defaulted);
  if (exact) return exact;

  const methods = [...new Set(matches.map(({ method }) => method.name))];
  if (asked !== undefined && !methods.includes(asked)) {
    const [meant] = similarNames(
      Object.hasOwn(METHOD_ALIASES, asked) ? METHOD_ALIASES[asked] : asked,
      methods,
    );
    if (meant) {
      const message = `${response.name} has no DesignMethod '${asked.slice(0, 40)}'. Did you mean '${meant}'?`;
      refuse('unknown-method', 'designMethod', message, {
        description: `Use ${meant}`,
        changes: { designMethod: meant },
      });
    }
  }
  const ranked = matches.toSorted((a, b) => distanceOf(response, a) - distanceOf(response, b));
  const fixes = matchesToOffer(response, ranked).map((match) => fixFor(response, given, match));
  return refuse(
    ...explain(response, given, matches, ranked[0]),
    ...fixes.toSpliced(1, 0, ...otherKindFixes(response, asked)),
  );
}
