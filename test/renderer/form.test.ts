import { describe, expect, test } from 'vitest';
import { facetChoices, FACETS, formOf } from '../../src-renderer/form/form.ts';
import { alternativesOf } from '../../src-renderer/assistant/alternatives.ts';
import {
  startingSpec,
  switchMethod,
  switchResponse,
  switchSet,
  withBandCount,
  withChoice,
} from '../../src-renderer/form/switching.ts';
import { withSampleRate } from '../../src-renderer/design/sample-rate.ts';
import { findResponse, RESPONSES } from '../../src-shared/spec/catalog/index.ts';
import { resolveSpec } from '../../src-shared/spec/resolve.ts';

const LOWPASS = {
  response: 'lowpassfir',
  passbandFrequency: 400,
  stopbandFrequency: 550,
  passbandRipple: 0.5,
  stopbandAttenuation: 70,
  sampleRate: 2000,
};

describe.each(RESPONSES)('$name', (response) => {
  test.each([undefined, 48000])('the lists lead to every set and method, each valid, at rate %s', (rate) => {
    const reached = new Map([[response.sets[0], startingSpec(response, rate)]]);
    for (const [set, spec] of reached) {
      expect(resolveSpec(spec).set.arguments).toEqual(set.arguments);
      const form = formOf(spec);
      expect(form.unused).toEqual([]);
      for (const { name } of response.sets.flatMap(({ methods }) => methods))
        expect(resolveSpec(switchMethod(form, spec, name)).method.name).toBe(name);
      for (const next of FACETS.flatMap((facet) => [...facetChoices(form, facet).values()]))
        if (!reached.has(next)) reached.set(next, switchSet(form, spec, next));
    }
    expect(response.sets.filter((set) => !reached.has(set)).map((set) => set.arguments)).toEqual([]);
  });

  test.skipIf(response.usualSampleRate)('giving a sample rate leaves the bands where they were', () => {
    const edges = (rate) => {
      const spec = resolveSpec(startingSpec(response, rate));
      return response.bands(spec).flatMap(({ low, high }) => [low.toFixed(9), high.toFixed(9)]);
    };
    expect(edges(44100)).toEqual(edges(undefined));
  });

  test('can be chosen from a lowpass', () => {
    const spec = resolveSpec(switchResponse(formOf(LOWPASS), LOWPASS, response));
    expect([spec.response, spec.sampleRate]).toEqual([response, 2000]);
  });
});

test('edges and limits survive a change of response', () => {
  const to = (name) => switchResponse(formOf(LOWPASS), LOWPASS, findResponse(name));
  expect(to('lowpassiir')).toEqual({ ...LOWPASS, response: 'lowpassiir' });
  expect(to('highpassfir')).toEqual({
    ...LOWPASS,
    response: 'highpassfir',
    passbandFrequency: 550,
    stopbandFrequency: 400,
  });
});

test('another sample rate keeps the hertz, and none normalizes them', () => {
  expect(withSampleRate(LOWPASS, 8000)).toEqual({ ...LOWPASS, sampleRate: 8000 });
  expect(withSampleRate(LOWPASS, undefined)).toMatchObject({
    passbandFrequency: 0.4,
    stopbandFrequency: 0.55,
  });
});

test("a program's expressions follow its frequencies into hertz", () => {
  const objectives = [{ type: 'function', bounds: [0, 0.5], desired: '1/sinc(f/2)' }];
  const spec = withSampleRate({ response: 'lpfir', filterOrder: 10, objectives }, 1000);
  const resolved = resolveSpec(spec);
  const [band] = resolved.response.bands(resolved);
  expect(band.high).toBe(0.5);
  expect(band.desired(0.5)).toBeCloseTo(Math.PI / 4 / Math.sin(Math.PI / 4), 12);
});

test('bands can be added up to the limit, and removed', () => {
  const response = findResponse('arbmagfir');
  let spec = startingSpec(response, undefined, response.sets[1]);
  for (const count of [3, 4, 5, 6, 7, 8, 9, 10, 2]) {
    spec = withBandCount(formOf(spec), spec, count);
    expect(response.bands(resolveSpec(spec))).toHaveLength(count);
  }
});

test('freeing a band takes its limit away with it', () => {
  const response = findResponse('bandpassfir');
  const start = startingSpec(response, undefined, response.sets.at(-1));
  const spec = { ...start, passbandConstrained: true, passbandRipple: 0.5 };
  expect(withChoice(spec, 'passbandConstrained', false)).toEqual(start);
});

test('an incomplete call opens in the nearest form', () => {
  const form = formOf({ response: 'lowpassfir', cutoffFrequency: 0.3, color: 'red' });
  expect([form.required, form.unused]).toEqual([['filterOrder', 'cutoffFrequency'], ['color']]);
});

test('a fixed order is compared with its own methods, and with minimum orders when it has limits', () => {
  const { passbandRipple, stopbandAttenuation, ...edges } = { ...LOWPASS, filterOrder: 40 };
  const titles = (spec) => alternativesOf(spec).map(({ title }) => title);
  expect(titles(edges)).toEqual(['Equiripple FIR', 'Equiripple FIR, minimum phase', 'Least squares FIR']);
  expect(titles({ ...LOWPASS, filterOrder: 40 })).toEqual(
    expect.arrayContaining(['Equiripple FIR, given order', 'Elliptic IIR']),
  );
});

test.each([100, 500, 8000])('a response in hertz starts with values that %d Hz can hold', (rate) => {
  for (const name of ['weighting', 'octaveband'])
    expect(resolveSpec(startingSpec(findResponse(name), rate)).sampleRate).toBe(rate);
});
