import { toErrorInfo, type ErrorInfo } from '../../src-shared/errors.ts';
import type { MethodEntry, ResponseEntry, SpecSet } from '../../src-shared/spec/catalog/entry.ts';
import type { MenuEntry } from '../../src-shared/spec/catalog/menu.ts';
import { resolveSpec } from '../../src-shared/spec/resolve.ts';
import type { Repair, Spec } from '../../src-shared/specification.ts';
import { bandCountOf, fitToSet } from '../../src-shared/spec/starting-values.ts';
import { withChanges } from '../design/paths.ts';
import { roundTo } from '../kit/numbers.ts';
import { mostSimilar, type Form } from './form.ts';
import { audioRate, withSampleRate } from '../design/sample-rate.ts';
import { isBasic } from '../../src-shared/spec/catalog/index.ts';
import { SHAPES } from '../../src-shared/spec/catalog/shapes.ts';

// Each choice in the form leads to a valid specification that keeps as much of the user's as it can.

function errorInfoOf(spec: Spec): ErrorInfo | undefined {
  try {
    resolveSpec(spec);
    return undefined;
  } catch (error) {
    return toErrorInfo(error);
  }
}

/** The specification if it is valid, else its first repair that stays with the response. */
function repaired(spec: Spec): Spec | undefined {
  const error = errorInfoOf(spec);
  return error ? error.repairs?.find((repair) => repair.spec.response === spec.response)?.spec : spec;
}

function without(spec: Spec, unwanted: (name: string) => boolean): Spec {
  return Object.fromEntries(Object.entries(spec).filter(([name]) => !unwanted(name))) as Spec;
}

/** A new form's content. */
export function startingSpec(response: ResponseEntry, sampleRate?: number, set = response.sets[0]): Spec {
  const lists = Object.entries(response.start).filter(([name]) => response.arguments[name]?.type === 'list');
  const spec = fitToSet(response, set, undefined, { response: response.name, ...Object.fromEntries(lists) });
  const rated = withSampleRate(repaired(spec) ?? spec, sampleRate ?? response.usualSampleRate);
  return sampleRate === undefined ? rated : { ...rated, ...response.startAt?.(sampleRate) };
}

/** A menu entry's first specification. */
export function menuSpec(
  { response, preset, isAudio }: Pick<MenuEntry, 'response' | 'preset' | 'isAudio'>,
  sampleRate?: number,
): Spec {
  const rate = sampleRate ?? (isAudio ? audioRate() : response.usualSampleRate);
  if (!preset) return startingSpec(response, rate);
  const isWanted = ({ name }: MethodEntry): boolean => name === preset.designMethod;
  const set = response.sets.find(({ methods }) => methods.some(isWanted)) ?? response.sets[0];
  const spec = fitToSet(response, set, set.methods.find(isWanted), { ...preset, response: response.name });
  return withSampleRate(spec, rate);
}

function sampleRateOf(spec: Spec): number | undefined {
  return typeof spec.sampleRate === 'number' && spec.sampleRate > 0 ? spec.sampleRate : undefined;
}

export function switchSet(form: Form, spec: Spec, set: SpecSet, methodName = form.method.name): Spec {
  const method = set.methods.find(({ name }) => name === methodName);
  const fitted = fitToSet(form.response, set, method, spec);
  const withoutOptions = without(fitted, (name) => (method ?? set.methods[0]).options.includes(name));
  const asChosen = (candidate?: Spec): boolean =>
    candidate !== undefined &&
    candidate.designMethod === fitted.designMethod &&
    resolveSpec(candidate).set === set;
  return [repaired(fitted), repaired(withoutOptions)].find(asChosen) ?? fitted;
}

/** Sets a flag or a choice. Arguments that this leaves without effect go, and those that it needs come. */
export function withChoice(spec: Spec, name: string, value: unknown): Spec {
  const changed = withChanges(spec, { [name]: value });
  const error = errorInfoOf(changed);
  if (error?.code !== 'unused-argument' && error?.code !== 'missing-argument') return changed;
  const keepsChoice = ({ spec: repairedSpec }: Repair): boolean =>
    repairedSpec[name] === value && repairedSpec.filterOrder === spec.filterOrder;
  return (!errorInfoOf(spec) && error.repairs?.find(keepsChoice)?.spec) || changed;
}

export function switchMethod(form: Form, spec: Spec, name: string): Spec {
  const sets = form.response.sets.filter(({ methods }) => methods.some((method) => method.name === name));
  return switchSet(
    form,
    spec,
    sets.includes(form.set) ? form.set : mostSimilar(form, form.response, sets),
    name,
  );
}

/** Between the basic shapes, edges and limits carry over. Other responses start afresh. */
export function switchResponse(form: Form | undefined, spec: Spec, response: ResponseEntry): Spec {
  const fresh = startingSpec(response, sampleRateOf(spec));
  if (!form || !isBasic(form.response) || !isBasic(response)) return fresh;
  const sameKind = form.response.kind === response.kind;
  const sameShape = form.response.shape === response.shape;
  const sameBandCount = SHAPES[form.response.shape].bands.length === SHAPES[response.shape].bands.length;
  const sets = response.sets.filter(({ methods: [first] }) => !first.onlyByName || first === form.method);
  const set = mostSimilar(form, response, sets);
  const kept = without(spec, (name) => {
    if (/Order$/.test(name)) return !sameKind;
    return /Frequency\d?$/.test(name) && !sameShape && !sameBandCount;
  });
  const method = set.methods.find(({ name }) => name === form.method.name);
  return repaired(fitToSet(response, set, method, kept)) ?? fresh;
}

/** Adding a band splits the last one; removing drops the last. */
export function withBandCount({ response, set, method }: Form, spec: Spec, count: number): Spec {
  const last = bandCountOf(response, spec);
  const resized: Spec = { ...spec, numBands: count };
  const edges = [spec[`bandFrequencies${last}`] as number | number[]].flat();
  if (count === last + 1 && edges.length > 1) {
    const [low, high] = [edges[0], edges[edges.length - 1]];
    const at = (fraction: number): number => roundTo(low + fraction * (high - low), 4);
    for (const [name, value] of Object.entries(spec)) {
      const stem = new RegExp(`^(band\\D+)${last}$`).exec(name)?.[1];
      if (!stem) continue;
      const [first, final] = Array.isArray(value) ? [value[0], value.at(-1)] : [];
      resized[name] = first === undefined ? value : [first, first];
      resized[`${stem}${count}`] = first === undefined ? value : [final, final];
    }
    resized[`bandFrequencies${last}`] = [low, at(0.4)];
    resized[`bandFrequencies${count}`] = [at(0.6), high];
  }
  return fitToSet(response, set, method, resized);
}
