/**
 * Butterworth, Chebyshev and elliptic design: an analog prototype (analog/prototypes.ts), a frequency
 * transformation and the bilinear transform (analog/digital-sections.ts). This file derives the order N, the
 * ripple factors εp and εs and the frequency scale from a specification.
 *
 * Where a second frequency is given in place of a limit, the limit follows from the lowpass equivalents λp, λh
 * and λs of the passband, half-power and stopband frequencies, with T_N(x) = cosh(N acosh x):
 *
 *   Chebyshev I   εp = 1 / T_N(λh / λp)
 *   Chebyshev II  εs = T_N(λs / λh)
 *   Elliptic      εs = εp / k₁,  with k₁ from the degree equation for k = λp / λs
 */

import { measure } from '../../../src-shared/analysis/measure.ts';
import type { Filter } from '../../../src-shared/filter/filter.ts';
import { modulus, modulusOfRatio, periodRatio } from '../../../src-shared/numeric/elliptic.ts';
import { setTo } from '../../../src-shared/spec/catalog/checks.ts';
import { edgesOfWidth } from '../../../src-shared/spec/catalog/shape-bands.ts';
import {
  edgeName,
  frequencyNames,
  limitField,
  shapeOf,
  type FrequencyKind,
} from '../../../src-shared/spec/catalog/shapes.ts';
import { LIMITS } from '../../../src-shared/spec/limits.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { validate } from '../../../src-shared/spec/validation/validate.ts';
import type { Outcome } from '../common/designer.ts';
import { minimumOrderPrototype, type EdgeConstraint, type ScaledPrototype } from './minimum-order.ts';
import { BEYOND_PRECISION, isRepresentable } from './representable.ts';
import { rippleFactorOf, PROTOTYPES, type ClassicalMethod } from '../../../src-shared/analog/prototypes.ts';
import {
  digitalSections,
  lowpassEquivalent,
  mappingFor,
} from '../../../src-shared/analog/digital-sections.ts';

/** The band whose limit is met exactly when `MatchExactly` is not given. */
const DEFAULT_MATCH = { butter: 'stopband', cheby1: 'passband', cheby2: 'stopband', ellip: 'both' };

/** Fractions by which the limits are tightened in turn, when rounding a very narrow filter's coefficients breaks them. */
const MARGINS = [0, 1e-5, 1e-4, 1e-3, 1e-2];

function tightenedEpsilon(decibels: number, kind: 'pass' | 'stop', margin: number): number {
  return rippleFactorOf(decibels) * (1 + margin) ** (kind === 'pass' ? -1 : 1);
}

function limitedEdges(spec: ResolvedSpec, kind: 'pass' | 'stop', margin: number): EdgeConstraint[] {
  const bands = shapeOf(spec).bands.filter((band) => band.kind === kind);
  return bands.flatMap((band) => {
    const names = [edgeName(band, 'low'), edgeName(band, 'high')].filter((name) => name !== undefined);
    return names.map((name) => ({
      frequency: spec.number(name),
      epsilon: tightenedEpsilon(spec.number(band.limit), kind, margin),
    }));
  });
}

function atMinimumOrder(spec: ResolvedSpec, method: ClassicalMethod, margin: number): ScaledPrototype {
  const shape = shapeOf(spec);
  const scheme = {
    method,
    shape: shape.name,
    passes: limitedEdges(spec, 'pass', margin),
    stops: limitedEdges(spec, 'stop', margin),
  };
  const exact = spec.has('matchExactly') ? spec.choice('matchExactly') : DEFAULT_MATCH[method];
  return (
    minimumOrderPrototype(scheme, exact, LIMITS.iirOrder / shape.digits.length) ??
    refuse(
      'too-large',
      'designMethod',
      `With DesignMethod '${method}' these limits need an order above ${LIMITS.iirOrder}, the limit. ` +
        "Widen the transition, or use 'ellip', which needs the lowest.",
      ...(method === 'ellip' ? [] : [setTo('designMethod', 'ellip')]),
    )
  );
}

function frequenciesOf(spec: ResolvedSpec, kind: FrequencyKind): number[] {
  const isBandEdge = kind === 'passband' || kind === 'stopband';
  if (isBandEdge && spec.has(`${kind}Width`)) return edgesOfWidth(spec, spec.number(`${kind}Width`));
  return frequencyNames(shapeOf(spec), kind).flatMap((name) => spec.optionalNumber(name) ?? []);
}

/** The strictest limit on the bands of one kind, as a ripple factor. */
function givenEpsilon(spec: ResolvedSpec, kind: 'pass' | 'stop', margin: number): number | undefined {
  const fields = shapeOf(spec).bands.flatMap((band) =>
    band.kind === kind ? (limitField(spec, band) ?? []) : [],
  );
  const limits = fields.map((field) => spec.number(field));
  return limits.length === 0
    ? undefined
    : tightenedEpsilon(kind === 'pass' ? Math.min(...limits) : Math.max(...limits), kind, margin);
}

function atGivenOrder(spec: ResolvedSpec, method: ClassicalMethod, margin: number): ScaledPrototype {
  const shape = shapeOf(spec);
  const order = spec.number('filterOrder') / shape.digits.length;
  const [passes, halves, stops] = (['passband', 'halfPower', 'stopband'] as const).map((kind) =>
    frequenciesOf(spec, kind),
  );
  const anchor = [halves, passes, stops].find((frequencies) => frequencies.length > 0) ?? [];
  const mapping = mappingFor(shape.name, anchor);
  const equivalent = (frequencies: number[]): number =>
    Math.min(...frequencies.map((f) => lowpassEquivalent(mapping, f)));

  const chebyshevGrowth = (from: number[], to: number[]): number =>
    Math.cosh(order * Math.acosh(equivalent(to) / equivalent(from)));
  const pass =
    givenEpsilon(spec, 'pass', margin) ?? (method === 'cheby1' ? 1 / chebyshevGrowth(passes, halves) : 0);
  const ellipticStop = (): number =>
    pass / modulusOfRatio(order * periodRatio(modulus(equivalent(passes) / equivalent(stops)))).k;
  const stop =
    givenEpsilon(spec, 'stop', margin) ??
    (method === 'cheby2' ? chebyshevGrowth(halves, stops) : method === 'ellip' ? ellipticStop() : Infinity);

  const prototype = PROTOTYPES[method](order, { pass, stop });
  const anchorEpsilon = anchor === halves ? 1 : anchor === passes ? pass : stop;
  return { prototype, mapping, frequencyScale: prototype.frequencyAt(anchorEpsilon) / equivalent(anchor) };
}

/** Undefined when round-off has put poles on the unit circle, or made them not finite. */
function classicalFilter(spec: ResolvedSpec, margin: number): Filter | undefined {
  const method = spec.method.name as ClassicalMethod;
  const { prototype, mapping, frequencyScale } = (spec.has('filterOrder') ? atGivenOrder : atMinimumOrder)(
    spec,
    method,
    margin,
  );
  const numbers = [
    frequencyScale,
    ...[...prototype.poles, ...prototype.zeros].flatMap(({ re, im }) => [re, im]),
  ];
  if (!numbers.every(Number.isFinite)) return undefined;
  const filter: Filter = { kind: 'sos', sos: digitalSections(prototype, mapping, frequencyScale) };
  return isRepresentable(filter.sos) ? filter : undefined;
}

function filterWithinLimits(spec: ResolvedSpec): Filter | undefined {
  for (const margin of MARGINS) {
    const filter = classicalFilter(spec, margin);
    if (!filter || measure(filter, spec.response.bands(spec, filter)).meetsSpec !== false) return filter;
  }
  return undefined;
}

/** Offers the first order, by halving, at which double precision keeps the filter within its limits. */
function refuseUnrepresentable(spec: ResolvedSpec): never {
  const given = spec.optionalNumber('filterOrder') ?? 0;
  let order = given;
  do order = 2 * Math.floor(order / 4);
  while (order > 0 && !filterWithinLimits(validate({ ...spec.given, filterOrder: order })));
  return refuse(
    'beyond-precision',
    given > 0 ? 'filterOrder' : 'sampleRate',
    `${BEYOND_PRECISION} ${given > 0 ? 'Lower FilterOrder' : 'Widen the transition'}, or resample so that the edges lie farther from 0 and Nyquist.`,
    ...(order > 0 ? [setTo('filterOrder', order)] : []),
  );
}

export function designClassical(spec: ResolvedSpec): Outcome {
  return { filter: filterWithinLimits(spec) ?? classicalFilter(spec, 0) ?? refuseUnrepresentable(spec) };
}
