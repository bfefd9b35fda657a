/** Gaussian and raised-cosine impulse responses, sampled and truncated. */

import { inputError } from '../errors.ts';

export const MAX_PULSE_LENGTH = 100_001;

/** An even function at whole steps from the middle of the taps. */
function sampled(length: number, pulse: (distance: number) => number): number[] {
  if (!Number.isInteger(length) || length < 1 || length > MAX_PULSE_LENGTH)
    throw inputError(
      'bad-argument',
      `The filter would have ${length} taps. It must have a whole number from 1 to ${MAX_PULSE_LENGTH}.`,
    );
  return Array.from({ length }, (_, n) => pulse(Math.abs(n - (length - 1) / 2)));
}

export function withUnitSum(taps: number[]): number[] {
  const sum = taps.reduce((total, tap) => total + tap, 0);
  return taps.map((tap) => tap / sum);
}

/** The taps out to `truncation` standard deviations on each side, rounded as SciPy's `gaussian_filter1d` does. */
export function gaussianLength(deviation: number, truncation = 4): number {
  return 2 * Math.floor(truncation * deviation + 0.5) + 1;
}

/** exp(−n² / 2σ²), with a gain of 1 at DC. σ is in samples. */
export function gaussianTaps(deviation: number, length = gaussianLength(deviation)): number[] {
  if (!(deviation > 0 && deviation < Infinity))
    throw inputError('bad-argument', 'The width of a Gaussian filter must be a positive number.');
  // Relative to the middle taps, which then cannot underflow.
  const nearest = length % 2 === 0 ? 0.5 : 0;
  return withUnitSum(sampled(length, (n) => Math.exp((nearest ** 2 - n ** 2) / (2 * deviation ** 2))));
}

/** The half-power bandwidth B times the symbol time T gives σ = T √(ln 2) / (2π BT). */
export function gaussdesign(bandwidthTime: number, span = 3, samplesPerSymbol = 2): number[] {
  const deviation = (samplesPerSymbol * Math.sqrt(Math.LN2)) / (2 * Math.PI * bandwidthTime);
  return gaussianTaps(deviation, span * samplesPerSymbol + 1);
}

/** Exactly zero at whole numbers, so that a Nyquist pulse has taps that need no multiplier. */
function sinc(x: number): number {
  if (Number.isInteger(x)) return x === 0 ? 1 : 0;
  return Math.sin(Math.PI * x) / (Math.PI * x);
}

/**
 * The pulses at t symbols for the rolloff β. The usual quotients are 0/0 at t = 1/2β and 1/4β, so they are written
 * as sums of sincs, which are the transforms of the flat and the cosine parts of the spectrum.
 */
export const PULSES = {
  normal: (t: number, beta: number): number =>
    (Math.PI / 4) * sinc(t) * (sinc(beta * t + 0.5) + sinc(beta * t - 0.5)),
  sqrt: (t: number, beta: number): number =>
    (1 - beta) * sinc((1 - beta) * t) +
    beta *
      (sinc(beta * t + 0.25) * Math.cos(Math.PI * (t + 0.25)) +
        sinc(beta * t - 0.25) * Math.cos(Math.PI * (t - 0.25))),
};

export type PulseShape = keyof typeof PULSES;

/** The raised cosine (`normal`) or root raised cosine (`sqrt`), with an energy of 1. */
export function rcosdesign(
  rolloff: number,
  span: number,
  samplesPerSymbol: number,
  shape: PulseShape = 'sqrt',
): number[] {
  const order = span * samplesPerSymbol;
  if (!(rolloff >= 0 && rolloff <= 1))
    throw inputError('bad-argument', `The rolloff must be from 0 to 1, not ${rolloff}.`);
  if (!Object.hasOwn(PULSES, shape))
    throw inputError('bad-argument', "The shape must be 'sqrt' or 'normal'.");
  if (!(span > 0) || order % 2 !== 0)
    throw inputError(
      'bad-argument',
      `The span times the samples per symbol must be positive and even, not ${order}.`,
    );
  const taps = sampled(order + 1, (n) => PULSES[shape](n / samplesPerSymbol, rolloff));
  const norm = Math.sqrt(taps.reduce((energy, tap) => energy + tap * tap, 0));
  return taps.map((tap) => tap / norm + 0);
}
