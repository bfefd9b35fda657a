/**
 * Notch, peak and comb filters from the classical prototypes.
 *
 * A notch or peak is the bandstop or bandpass transformation about Ω₀ = tan(ω₀/2). Its half-power edges satisfy
 * Ω₁ Ω₂ = Ω₀², so by the tangent of a difference a digital width Δω is the analog width
 *
 *   Ω₂ − Ω₁ = (1 + Ω₀²) tan(Δω/2).
 *
 * Several notches are cascaded, and divide the ripple in dB equally. Several peaks are summed: the sum has all
 * their poles, and a linear least-squares fit recovers its numerator. A comb is a Butterworth filter in z^L, so
 * each root becomes its L-th roots.
 */

import { constant } from '../../../src-shared/analysis/band.ts';
import { gridsFor } from '../../../src-shared/analysis/grid.ts';
import { measure } from '../../../src-shared/analysis/measure.ts';
import { largestPeak } from '../../../src-shared/analysis/peaks.ts';
import { frequencyResponse, magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import { balanceCascade } from '../../../src-shared/filter/section-scaling.ts';
import type { SosFilter } from '../../../src-shared/filter/filter.ts';
import { toSections, toZeroPoleGain } from '../../../src-shared/filter/zero-pole-gain.ts';
import { add, complex, magnitude, scale, type Complex } from '../../../src-shared/numeric/complex.ts';
import { toDecibels } from '../../../src-shared/numeric/decibels.ts';
import { nthRoots } from '../../../src-shared/numeric/roots.ts';
import {
  combOf,
  isNotch,
  resonancesOf,
  type Resonance,
} from '../../../src-shared/spec/catalog/iir/notch-bands.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import { setTo } from '../../../src-shared/spec/catalog/checks.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';
import type { Designer } from '../common/designer.ts';
import { rippleFactorOf, PROTOTYPES, type ClassicalMethod } from '../../../src-shared/analog/prototypes.ts';
import {
  digitalSections,
  lowpassEquivalent,
  prewarp,
  type FrequencyMapping,
} from '../../../src-shared/analog/digital-sections.ts';
import { BEYOND_PRECISION, isRepresentable } from './representable.ts';
import { fitOverPoles } from '../fitting/rational.ts';
import { gridAroundPoles, sampleAt } from '../fitting/samples.ts';

/** Fractions of the ripple that summed peaks try in turn, since each leaks into the others (empirical). */
const RIPPLE_FRACTIONS = [0.99, 0.9, 0.7, 0.5, 0.25, 0.1];
/** Steps of the damped fixed-point iteration for the gains of summed peaks (empirical). */
const GAIN_ITERATIONS = 100;
/** The stopbands of n peaks can add in phase, so each gets 20 log₁₀ n dB more attenuation, and this margin. */
const ATTENUATION_MARGIN_DB = 0.1;

/** One notch or peak, with a fraction of the allowed ripple and extra attenuation in dB. */
function designResonance(
  spec: ResolvedSpec,
  { order, center, width }: Resonance,
  rippleFraction: number,
  extra: number,
): SosFilter {
  const prototype = PROTOTYPES[spec.method.name as ClassicalMethod](order / 2, {
    pass: rippleFactorOf(rippleFraction * (spec.optionalNumber('passbandRipple') ?? 1)),
    stop: rippleFactorOf(extra + (spec.optionalNumber('stopbandAttenuation') ?? 60)),
  });
  const mapping: FrequencyMapping = {
    shape: isNotch(spec) ? 'bandstop' : 'bandpass',
    center: prewarp(center),
  };
  const analogWidth = prewarp(width) * (1 + mapping.center ** 2);
  const frequencyScale = prototype.frequencyAt(1) * (isNotch(spec) ? analogWidth : 1 / analogWidth);
  const filter: SosFilter = { kind: 'sos', sos: digitalSections(prototype, mapping, frequencyScale) };
  if (isRepresentable(filter.sos)) return filter;
  const halved = [spec.given.filterOrder ?? order].flat().map((given) => 2 * Math.ceil(Number(given) / 4));
  return refuse(
    'beyond-precision',
    'filterOrder',
    `${BEYOND_PRECISION} Lower FilterOrder, or widen the band.`,
    ...(order > 2 ? [setTo('filterOrder', halved.length > 1 ? halved : halved[0])] : []),
  );
}

/** Peaks in parallel, as one cascade: it has all their poles, and the zeros of their sum. */
function sumOf(peaks: SosFilter[], centers: number[]): SosFilter {
  const responses = peaks.map(frequencyResponse);
  let gains = peaks.map(() => 1);
  const sum = (frequency: number): Complex =>
    responses.reduce(
      (total, response, index) => add(total, scale(response(frequency), gains[index])),
      complex(0),
    );
  // Each center keeps the gain that its own peak has there, whatever its neighbors add.
  for (let iteration = 0; iteration < GAIN_ITERATIONS; iteration++) {
    const corrections = centers.map(
      (center, index) => magnitude(responses[index](center)) / magnitude(sum(center)),
    );
    gains = gains.map((gain, index) => gain * Math.sqrt(corrections[index]));
  }
  const poles = peaks.flatMap((peak) => toZeroPoleGain(peak).poles);
  const samples = gridAroundPoles(0, 1, 4 * poles.length, poles, 4).map((frequency) =>
    sampleAt({ desired: constant(0), weight: constant(1) }, frequency),
  );
  return fitOverPoles(
    samples,
    samples.map(({ frequency }) => sum(frequency)),
    poles,
    poles.length,
  );
}

function withPeakOfOne(filter: SosFilter): SosFilter {
  const { value } = largestPeak(magnitudeResponse(filter), gridsFor(filter)(0, 1));
  return { kind: 'sos', sos: balanceCascade(filter.sos, 1 / value) };
}

function summedPeaks(spec: ResolvedSpec, resonances: Resonance[]): SosFilter {
  const centers = resonances.map(({ center }) => center);
  const extra = toDecibels(resonances.length) + ATTENUATION_MARGIN_DB;
  const summed = (fraction: number): SosFilter =>
    sumOf(
      resonances.map((resonance) => designResonance(spec, resonance, fraction, extra)),
      centers,
    );
  if (!spec.has('passbandRipple')) return summed(1);
  const withFraction = (fraction: number): SosFilter => withPeakOfOne(summed(fraction));
  const meets = (filter: SosFilter): boolean =>
    measure(filter, spec.response.bands(spec, filter)).meetsSpec === true;
  return withFraction(RIPPLE_FRACTIONS.find((fraction) => meets(withFraction(fraction))) ?? 1);
}

/** Notches go in series and share the ripple between them; peaks are added. */
export const designResonances: Designer = (spec) => {
  const resonances = resonancesOf(spec);
  if (resonances.length === 1) return { filter: designResonance(spec, resonances[0], 1, 0) };
  if (!isNotch(spec)) return { filter: summedPeaks(spec, resonances) };
  return {
    filter: {
      kind: 'sos',
      sos: resonances.flatMap((notch) => designResonance(spec, notch, 1 / resonances.length, 0).sos),
    },
  };
};

/** A Butterworth highpass (for notches) or lowpass (for peaks) in z^teeth, factored into sections. */
export const designComb: Designer = (spec) => {
  const { teeth, order, width, level: edgeGainDb } = combOf(spec);
  const mapping: FrequencyMapping = { shape: isNotch(spec) ? 'highpass' : 'lowpass', center: 0 };
  const prototype = PROTOTYPES.butter(order, { pass: 1, stop: 1 });
  const frequencyScale =
    prototype.frequencyAt(rippleFactorOf(-edgeGainDb)) / lowpassEquivalent(mapping, (teeth * width) / 2);
  const { zeros, poles } = toZeroPoleGain({
    kind: 'sos',
    sos: digitalSections(prototype, mapping, frequencyScale),
  });
  const combRoots = (roots: Complex[]): Complex[] => roots.flatMap((root) => nthRoots(root, teeth));
  const unity = { frequency: isNotch(spec) ? 1 / teeth : 0, gain: 1 };
  return {
    filter: {
      kind: 'sos',
      sos: toSections({ zeros: combRoots(zeros), poles: combRoots(poles), gain: 1 }, unity),
    },
  };
};
