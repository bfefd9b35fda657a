/**
 * The order and scaling from which the search starts. All coefficients share one fraction length, so the largest
 * numerator coefficient decides the word length. With L-infinity scaling, section k is multiplied by P_(k-1) / P_k,
 * where P_k = max |H_1 ... H_k|, and the last by P_(K-1).
 */
import { gridsFor } from '../../../src-shared/analysis/grid.ts';
import { largestSample, sample } from '../../../src-shared/analysis/peaks.ts';
import { magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import type { Section } from '../../../src-shared/filter/filter.ts';
import { rearrangedSections } from '../../../src-shared/filter/section-order.ts';

/** The search keeps the peak gain up to each section's output in this range: -9.5 to +3 dB. */
export const SECTION_PEAK = { min: 1 / 3, max: Math.SQRT2 };
/** The part of that range that may go to shortening the word. The rest is left for the search. */
const SHORTENING_PEAK = { min: 0.6, max: 1.15 };
/** A stable denominator has |a1| < 2, so smaller numerators save nothing. */
const MIN_BOUND = 2;

export interface ScaledSections {
  sections: Section[];
  /** Where the gain up to each section's output peaks. */
  peakFrequencies: number[];
  /** A power of two that every coefficient can stay below. */
  bound: number;
}

const numeratorSize = (section: Section): number => Math.max(...section.slice(0, 3).map(Math.abs));

/** Whether gain can be moved between the sections until every numerator is below `bound`. */
function fitsBelow(sections: Section[], bound: number): boolean {
  let peak = 1;
  return sections.every((section, index) => {
    peak = Math.min(SHORTENING_PEAK.max, (peak * bound) / numeratorSize(section));
    return peak > (index === sections.length - 1 ? 1 : SHORTENING_PEAK.min);
  });
}

export function scaleForShortWord(exact: Section[]): ScaledSections {
  const given = rearrangedSections(exact) ?? exact;
  const grid = gridsFor({ kind: 'sos', sos: given })(0, 1);
  const gains = new Float64Array(grid.length).fill(1);
  const peakFrequencies: number[] = [];
  let applied = 1;
  const sections = given.map((section, index): Section => {
    sample(magnitudeResponse({ kind: 'sos', sos: [section] }), grid).forEach((gain, i) => (gains[i] *= gain));
    const peak = largestSample(grid, gains);
    peakFrequencies.push(peak.frequency);
    const factor = 1 / (index === given.length - 1 ? applied : peak.value);
    gains.forEach((_, i) => (gains[i] *= factor));
    applied *= factor;
    const [b0, b1, b2, ...denominator] = section;
    return [b0 * factor, b1 * factor, b2 * factor, ...denominator];
  });
  let bound = MIN_BOUND;
  while (bound < 2 ** 32 && !fitsBelow(sections, bound)) bound *= 2;
  return { sections, peakFrequencies, bound };
}
