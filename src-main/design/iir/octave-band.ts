/** A Butterworth bandpass filter through the bilinear transform with both edges prewarped, or fitted. */

import {
  digitalSections,
  lowpassEquivalent,
  mappingFor,
} from '../../../src-shared/analog/digital-sections.ts';
import { buttap } from '../../../src-shared/analog/lowpass.ts';
import type { Band } from '../../../src-shared/analysis/band.ts';
import { magnitudeResponse } from '../../../src-shared/analysis/response.ts';
import type { Warning } from '../../../src-shared/errors.ts';
import type { Filter } from '../../../src-shared/filter/filter.ts';
import { formatAmount } from '../../../src-shared/format.ts';
import { toDecibels } from '../../../src-shared/numeric/decibels.ts';
import { setTo } from '../../../src-shared/spec/catalog/checks.ts';
import { analogGainAt } from '../../../src-shared/spec/catalog/iir/analog-fit.ts';
import { octaveBandCurve, octaveBandOf } from '../../../src-shared/spec/catalog/iir/octave-band.ts';
import { repairsFrom } from '../../../src-shared/spec/resolve.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { DesignContext, Outcome } from '../common/designer.ts';
import { fitAnalogCurve } from './analog-fit/design.ts';
import { representableFilter } from './representable.ts';

/** Losing more of the analog filter's rejection of the band below gets a warning. */
const MAX_REJECTION_LOSS_DB = 1;

/** Near Nyquist, the bilinear transform makes the lower slope shallower. */
function warpingWarnings(spec: ResolvedSpec, filter: Filter): Warning[] {
  const { lower, midband, upper } = octaveBandOf(spec);
  const below = (midband * lower) / upper;
  const analog = analogGainAt(octaveBandCurve(spec).filter, below);
  const loss = toDecibels(magnitudeResponse(filter)(below / spec.nyquist) / analog);
  if (loss <= MAX_REJECTION_LOSS_DB) return [];
  const message =
    `The band is near the Nyquist frequency, so the band below it is attenuated ${formatAmount(loss, 'dB', 2)} less ` +
    "than by the analog filter. DesignMethod 'fit' keeps the analog slopes.";
  return [
    { code: 'frequency-warping', message, repairs: repairsFrom(spec.given, [setTo('designMethod', 'fit')]) },
  ];
}

export function designOctaveBand(spec: ResolvedSpec, bands: Band[], context: DesignContext): Outcome {
  if (spec.method.followsCurve) return fitAnalogCurve(spec, octaveBandCurve(spec), bands, context);
  const { lower, upper } = octaveBandOf(spec);
  const edges = [lower / spec.nyquist, upper / spec.nyquist];
  const mapping = mappingFor('bandpass', edges);
  const prototype = { ...buttap(spec.number('filterOrder') / 2), dcGain: 1 };
  const sos = digitalSections(prototype, mapping, 1 / lowpassEquivalent(mapping, edges[0]));
  const filter = representableFilter(sos, 'centerFrequency');
  return { filter, warnings: warpingWarnings(spec, filter) };
}
