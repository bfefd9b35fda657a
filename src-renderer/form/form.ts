import type { MethodEntry, ResponseEntry, SpecSet } from '../../src-shared/spec/catalog/entry.ts';
import { findResponse } from '../../src-shared/spec/catalog/index.ts';
import { matchSet } from '../../src-shared/spec/validation/match.ts';
import { argumentOf, expandNames } from '../../src-shared/spec/names.ts';
import { SpecError } from '../../src-shared/spec/refuse.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { bandCountOf } from '../../src-shared/spec/starting-values.ts';
import { withChanges } from '../design/paths.ts';

/** The three ways in which a response's sets differ, from the one chosen first. */
export const FACETS = ['order', 'frequency', 'magnitude'] as const;
export type Facet = (typeof FACETS)[number];

/** What the assistant shows for a specification. */
export interface Form {
  response: ResponseEntry;
  set: SpecSet;
  method: MethodEntry;
  /** The set's arguments and the method's options, with each band's written out. */
  required: string[];
  optional: string[];
  /** What was given but has no place in this set. */
  unused: string[];
}

function nearestSet(response: ResponseEntry, spec: Spec, tries = 3): Pick<Form, 'set' | 'method'> {
  try {
    return matchSet(response, spec);
  } catch (error) {
    const changes = error instanceof SpecError && tries > 0 ? error.fixes[0]?.changes : undefined;
    if (!changes) return { set: response.sets[0], method: response.sets[0].methods[0] };
    return nearestSet(response, withChanges(spec, changes), tries - 1);
  }
}

/** The form of the set that a specification spells out or, when it is invalid, comes nearest to. */
export function formOf(spec: Spec): Form | undefined {
  const response = findResponse(spec.response);
  if (!response) return undefined;
  const { set, method } = nearestSet(response, spec);
  const bands = bandCountOf(response, spec);
  const required = expandNames(set.arguments, bands);
  const optional = expandNames(method.options, bands);
  const placed = ['response', 'designMethod', 'sampleRate', 'systemObject', ...required, ...optional];
  return {
    response,
    set,
    method,
    required,
    optional,
    unused: Object.keys(spec).filter((name) => !placed.includes(name)),
  };
}

export function isSameForm(first: Form, second: Form): boolean {
  const names = ({ required, optional, unused }: Form): string =>
    JSON.stringify([required, optional, unused]);
  return (
    (['response', 'set', 'method'] as const).every((part) => first[part] === second[part]) &&
    names(first) === names(second)
  );
}

/** An option that a set requires distinguishes it from others, as a comb's does, and is shown with the frequencies. */
export function facetOf(response: ResponseEntry, name: string): Facet {
  const { group } = argumentOf(response, name);
  return group === 'option' ? 'frequency' : group;
}

const WHEN_NONE: Record<Facet, string> = {
  order: 'Minimum',
  frequency: 'Whole range',
  magnitude: 'No limits',
};

const SHORT_LABELS: [RegExp, string][] = [
  [/^filterOrder$/, 'Given'],
  [/^(numerator|denominator)Order$/, 'Numerator and denominator'],
  [/^passbandRipple/, 'Ripple'],
  [/^stopbandAttenuation/, 'Attenuation'],
  [/Constrained/, 'Chosen bands'],
  [/^(numBands|bandFrequencies#)$/, 'Several bands'],
  [/^frequencies$/, 'One curve'],
];

/** What a set asks for in one facet, in a few words. Sets that read the same are alike in it. */
export function describeFacet(response: ResponseEntry, set: SpecSet, facet: Facet): string {
  const labels = set.arguments
    .filter((name) => facetOf(response, name) === facet)
    .map((name) => {
      const short = SHORT_LABELS.find(([pattern]) => pattern.test(name))?.[1];
      const label = (response.arguments[name]?.label ?? name).replace(/^(Lower|Upper|Band #) /, '');
      return (short ?? label).replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
    });
  const distinct = [...new Set(labels)];
  if (facet === 'magnitude') distinct.sort().reverse();
  const text = distinct.join(', ').replace(/(pass|stop)band edge, (pass|stop)band edge/, 'band edges');
  return text ? text.charAt(0).toUpperCase() + text.slice(1) : WHEN_NONE[facet];
}

/** The set that is most like the form's. Its method counts most, then the facets in their order. */
export function mostSimilar(form: Form, response: ResponseEntry, sets: SpecSet[]): SpecSet {
  const similarity = (set: SpecSet): number => {
    const same = FACETS.map(
      (facet) => describeFacet(response, set, facet) === describeFacet(form.response, form.set, facet),
    );
    const method = set.methods.some(({ name }) => name === form.method.name);
    return [method, ...same].reduce((score, agrees) => 2 * score + Number(agrees), 0);
  };
  return sets.reduce((best, set) => (similarity(set) > similarity(best) ? set : best));
}

/** For each way to fill a facet, given the earlier ones, the set to which choosing it leads. */
export function facetChoices(form: Form, facet: Facet): Map<string, SpecSet> {
  const { response } = form;
  const earlier = FACETS.slice(0, FACETS.indexOf(facet));
  const open = response.sets.filter((set) =>
    earlier.every(
      (other) => describeFacet(response, set, other) === describeFacet(response, form.set, other),
    ),
  );
  const labelOf = (set: SpecSet): string => describeFacet(response, set, facet);
  const labels = [...new Set(open.map(labelOf))];
  return new Map(
    labels.map((label) => [
      label,
      mostSimilar(
        form,
        response,
        open.filter((set) => labelOf(set) === label),
      ),
    ]),
  );
}

const METHOD_TITLES: Record<string, string> = {
  bessel: 'Bessel',
  bilinear: 'Bilinear transform',
  butter: 'Butterworth',
  cheby1: 'Chebyshev I',
  cheby2: 'Chebyshev II',
  cic: 'CIC and compensator',
  cls: 'Constrained least squares',
  ellip: 'Elliptic',
  equiripple: 'Equiripple',
  fir: 'FIR',
  fit: 'Fit to the analog curve',
  freqsamp: 'Frequency sampling',
  ifir: 'Interpolated FIR',
  iir: 'IIR halfbands',
  impinvar: 'Impulse invariance',
  kaiserwin: 'Kaiser window',
  linkwitzriley: 'Linkwitz–Riley',
  lp: 'Linear programming',
  lpnorm: 'Least p-th norm',
  ls: 'Least squares',
  maxflat: 'Maximally flat',
  window: 'Window',
};

export function methodTitle(name: string): string {
  return METHOD_TITLES[name] ?? name;
}
