/**
 * The frequency response H(e^(jω)) at any ω = π f. Taps use a nonuniform FFT (numeric/oversampled.ts), which
 * costs O(N log N) once and O(1) for each frequency. Sections are evaluated one by one and never multiplied out.
 */

import type { System, Section } from '../filter/filter.ts';
import { divide, magnitude, multiply, polar, type Complex } from '../numeric/complex.ts';
import type { Symmetry } from '../numeric/linear-phase.ts';
import { centeredPart, centeredSpectrum } from '../numeric/oversampled.ts';
import type { Curve } from './band.ts';

/** H at a frequency in fractions of Nyquist. */
export type Response = (frequency: number) => Complex;

function tapsResponse(taps: number[], imaginary?: number[]): Response {
  const centered = centeredSpectrum(taps, imaginary);
  const delay = (taps.length - 1) / 2;
  return (frequency) => multiply(centered(frequency), polar(1, -Math.PI * ((frequency * delay) % 2)));
}

/**
 * z times a section's polynomial is (c0 + c2) cos w + c1 + j (c0 - c2) sin w. Measuring cos w from the nearer
 * of 1 and -1 avoids cancellation for poles near z = ±1.
 */
function sectionsResponse(sections: Section[]): Response {
  return (frequency) => {
    const side = Math.abs(frequency) <= 0.5 ? 1 : -1;
    const fromEnd = side > 0 ? frequency : Math.sign(frequency) - frequency;
    const versine = 2 * Math.sin((Math.PI * fromEnd) / 2) ** 2;
    const sine = Math.sin(Math.PI * fromEnd);
    const at = (c0: number, c1: number, c2: number): Complex => ({
      re: side * (c0 + side * c1 + c2 - (c0 + c2) * versine),
      im: (c0 - c2) * sine,
    });
    let product: Complex = { re: 1, im: 0 };
    for (const row of sections) {
      product = multiply(product, divide(at(row[0], row[1], row[2]), at(row[3], row[4], row[5])));
    }
    return product;
  };
}

/** Prepares a filter for evaluation at many frequencies. A point then costs the same for any number of taps. */
export function frequencyResponse(filter: System): Response {
  if (filter.kind === 'series') {
    const parts = filter.filters.map(frequencyResponse);
    return (frequency) => parts.map((part) => part(frequency)).reduce(multiply);
  }
  if (filter.kind === 'sos') return sectionsResponse(filter.sos);
  if (filter.kind === 'fir') return tapsResponse(filter.b, filter.bImag);
  const numerator = tapsResponse(filter.b);
  const denominator = tapsResponse(filter.a);
  return (frequency) => divide(numerator(frequency), denominator(frequency));
}

function isExactlySymmetric(taps: number[]): boolean {
  return [1, -1].some((sign) => taps.every((tap, k) => tap === sign * taps[taps.length - 1 - k]));
}

export function magnitudeResponse(filter: System): Curve {
  if (filter.kind === 'fir' && !filter.bImag && isExactlySymmetric(filter.b)) {
    const amplitude = zeroPhaseResponse(filter.b);
    return (frequency) => Math.abs(amplitude(frequency));
  }
  if (filter.kind === 'fir') {
    const centered = centeredSpectrum(filter.b, filter.bImag);
    return (frequency) => magnitude(centered(frequency));
  }
  const response = frequencyResponse(filter);
  return (frequency) => magnitude(response(frequency));
}

function nearestSymmetry(taps: ArrayLike<number>): Symmetry {
  let correlation = 0;
  for (let k = 0; k < taps.length; k++) correlation += taps[k] * taps[taps.length - 1 - k];
  return correlation >= 0 ? 'even' : 'odd';
}

/** The signed response of linear-phase taps: with m = N/2 - k, the sum of h[k] cos(m w) or of h[k] sin(m w). */
export function zeroPhaseResponse(taps: ArrayLike<number>, symmetry = nearestSymmetry(taps)): Curve {
  return centeredPart(taps, symmetry === 'even' ? 're' : 'im');
}
