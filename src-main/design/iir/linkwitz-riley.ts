/**
 * A Linkwitz–Riley filter of order 2n is a Butterworth filter of order n applied twice. With its polynomial B, the
 * lowpass is 1 / B(s)² and the highpass s^2n / B(s)². Since B(s) B(−s) = 1 + (−1)ⁿ s^2n,
 *
 *   lowpass + (−1)ⁿ highpass = B(−s) / B(s),
 *
 * which is an allpass filter. The bilinear transform keeps that identity.
 */

import {
  digitalSections,
  lowpassEquivalent,
  mappingFor,
} from '../../../src-shared/analog/digital-sections.ts';
import { buttap } from '../../../src-shared/analog/lowpass.ts';
import { shapeOf } from '../../../src-shared/spec/catalog/shapes.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { Outcome } from '../common/designer.ts';
import { representableFilter } from './representable.ts';

export function designLinkwitzRiley(spec: ResolvedSpec): Outcome {
  const cutoff = spec.number('cutoffFrequency');
  const { poles } = buttap(spec.number('filterOrder') / 2);
  const mapping = mappingFor(shapeOf(spec).name, [cutoff]);
  const prototype = { zeros: [], poles: [...poles, ...poles], dcGain: 1 };
  const sos = digitalSections(prototype, mapping, 1 / lowpassEquivalent(mapping, cutoff));
  return { filter: representableFilter(sos, 'cutoffFrequency') };
}
