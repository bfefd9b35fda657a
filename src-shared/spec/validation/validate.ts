import { formatList } from '../../format.ts';
import { bandEndFixes } from '../repairs/band-ends.ts';
import { canonicalize } from './canonical.ts';
import { setTo } from '../catalog/checks.ts';
import type { ResponseEntry, ShapeName } from '../catalog/entry.ts';
import { matchSet } from './match.ts';
import { acceptedNames, argumentOf, expandNames } from '../names.ts';
import { refuse, SpecError, type SpecFix } from '../refuse.ts';
import { ResolvedSpec } from '../resolved.ts';
import { displayName, type Spec } from '../../specification.ts';
import { bandCountOf } from '../starting-values.ts';
import { likelyRate, toDesignValue } from './values.ts';
import { findBasic, isBasic } from '../catalog/index.ts';
import type { ArgumentName } from '../catalog/declarations.ts';

const OPPOSITE_SHAPES: Record<ShapeName, ShapeName> = {
  lowpass: 'highpass',
  highpass: 'lowpass',
  bandpass: 'bandstop',
  bandstop: 'bandpass',
};

/** Frequencies above Nyquist nearly always mean that the sample rate is missing. */
function checkForHertz(response: ResponseEntry, given: Spec, typed: string[]): void {
  if (given.sampleRate !== undefined) return;
  const isFrequency = (name: string): boolean =>
    typed.includes(name) ? argumentOf(response, name).unit === 'frequency' : /Frequency\d?$/.test(name);
  const maxima = Object.keys(given)
    .filter(isFrequency)
    .map((name) => ({
      name,
      maximum: [given[name] as number | number[]].flat().reduce((a, b) => Math.max(a, b)),
    }));
  const [highest] = maxima.sort((a, b) => b.maximum - a.maximum);
  if (!highest || highest.maximum <= 1 + 1e-14) return;
  const { name, maximum } = highest;
  const rates = Array.isArray(given[name]) ? [2 * maximum, likelyRate(maximum)] : [likelyRate(maximum)];
  refuse(
    'missing-sample-rate',
    'sampleRate',
    `${displayName(name)} reaches ${maximum}, but without a SampleRate frequencies are fractions of the Nyquist ` +
      'frequency, from 0 to 1. If they are in hertz, add the SampleRate of your signal.',
    ...rates.map((rate) => ({
      description: `Add SampleRate ${rate}, or your own`,
      changes: { sampleRate: rate },
    })),
  );
}

function checkHasRate({ name, usualSampleRate }: ResponseEntry, { sampleRate = 2 }: Spec): void {
  if (usualSampleRate === undefined || sampleRate !== 2) return;
  refuse(
    'missing-sample-rate',
    'sampleRate',
    `${name} is defined in hertz, so it needs the SampleRate of your signal.`,
    {
      description: `Add SampleRate ${usualSampleRate}, or your own`,
      changes: { sampleRate: usualSampleRate },
    },
  );
}

function oppositeShapeFixes(response: ResponseEntry): SpecFix[] {
  const opposite = isBasic(response) && findBasic(OPPOSITE_SHAPES[response.shape], response.kind);
  return opposite ? [{ description: `Use ${opposite.name}`, changes: { response: opposite.name } }] : [];
}

function checkEdgeOrder(response: ResponseEntry, given: Spec): void {
  for (const edges of response.increasing ?? []) {
    const names = edges.filter((name) => name in given);
    const values = names.map((name) => given[name] as number);
    const at = values.findIndex((value, index) => value <= values[index - 1]);
    if (at < 0) continue;
    const sorted = values.toSorted((a, b) => a - b);
    const moved = names.filter((_, index) => sorted[index] !== values[index]).map(displayName);
    const reorder = {
      description: moved.length === 2 ? `Swap ${formatList(moved)}` : 'Put the edges in order',
      changes: Object.fromEntries(names.map((name, index) => [name, sorted[index]])),
    };
    const equal = values[at] === values[at - 1];
    refuse(
      'edges-out-of-order',
      names[at],
      `${displayName(names[at])} (${values[at]}) must be above ${displayName(names[at - 1])} (${values[at - 1]}) ` +
        `in a ${response.name} filter. ${equal ? 'Leave a transition between them.' : 'Put them in that order.'}`,
      ...(equal
        ? [{ description: 'Move them apart', changes: { [names[at]]: undefined } }]
        : [reorder, ...oppositeShapeFixes(response)]),
    );
  }
}

function checkOrderLimit(spec: ResolvedSpec): void {
  const limit = spec.method.maxOrder ?? Infinity;
  for (const name of ['filterOrder', 'numeratorOrder', 'denominatorOrder'] as const) {
    const order = spec.given[name];
    if (typeof order !== 'number' || order <= limit) continue;
    const message = `${displayName(name)} is at most ${limit} for this ${spec.method.name} design, not ${order}.`;
    refuse('too-large', name, message, setTo(name, limit));
  }
}

/** An edge exactly at DC or Nyquist is intended. One beyond it is more often a wrong sample rate or a typo. */
function hasEdgeAtEnd(edges: unknown, nyquist: number): boolean {
  return [edges].flat().some((edge) => edge === 0 || edge === nyquist);
}

/** Checks a specification, and throws a `SpecError` at the first error. `resolveSpec` adds the repairs. */
export function validate(input: unknown): ResolvedSpec {
  const { response, given: all } = canonicalize(input);
  // The arithmetic goes with any specification, and no response sees it.
  const { arithmetic, ...canonical } = all;
  const given = response.normalize?.(canonical) ?? canonical;
  const accepted = acceptedNames(response);
  const names = Object.keys(given).filter((name) => accepted.includes(name) && name !== 'designMethod');
  checkHasRate(response, given);
  checkForHertz(response, given, names);

  const values: Record<string, unknown> = {};
  const convert = (name: string, value: unknown, nyquist: number): void => {
    if (value !== undefined)
      values[name] = toDesignValue(name as ArgumentName, argumentOf(response, name), value, nyquist);
  };
  convert('sampleRate', given.sampleRate, 1);
  const nyquist = ((values.sampleRate as number | undefined) ?? 2) / 2;
  for (const name of names) {
    try {
      convert(name, given[name], nyquist);
    } catch (error) {
      if (error instanceof SpecError && argumentOf(response, name).unit === 'frequency')
        error.fixes.splice(hasEdgeAtEnd(given[name], nyquist) ? 0 : 1, 0, ...bandEndFixes(response, given));
      throw error;
    }
  }

  const { set, method } = matchSet(response, given);
  if (given.designMethod !== undefined) given.designMethod = method.name;
  for (const name of expandNames([...set.arguments, ...method.options], bandCountOf(response, given))) {
    if (!(name in values)) convert(name, argumentOf(response, name).default, 1);
  }

  const spec = new ResolvedSpec(arithmetic ? { ...given, arithmetic } : given, response, set, method, values);
  checkEdgeOrder(response, given);
  checkOrderLimit(spec);
  response.check?.(spec);
  return spec;
}
