import { equalizerSections, type Equalizer } from '../../../src-shared/equalizer/bands.ts';
import { equalizerOf } from '../../../src-shared/spec/catalog/equalizer/parametric.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { Outcome } from '../common/designer.ts';

export function designEqualizer(spec: ResolvedSpec): Outcome {
  return equalizerOutcome(equalizerOf(spec.given), 2 * spec.nyquist);
}

export function equalizerOutcome(equalizer: Equalizer, sampleRate: number): Outcome {
  return { filter: { kind: 'sos', sos: equalizerSections(equalizer, sampleRate) }, equalizer };
}
