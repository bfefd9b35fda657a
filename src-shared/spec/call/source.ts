import type { Spec } from '../../specification.ts';
import { findResponse } from '../catalog/index.ts';

export interface SpecSource {
  spec: Spec;
  /** Without a SampleRate of its own it is one filter at any rate, like `butter(4, 0.3)` or a design result. */
  isNormalized: boolean;
  /** It is in hertz, and takes any sample rate in place of its own, as an equalizer's settings do. */
  holdsAtAnyRate?: boolean;
}

/** A specification as a stage of a cascade, where a rate of 2 keeps it from taking the cascade's. */
export function stageSpecFrom({ spec, isNormalized }: SpecSource): Spec {
  return isNormalized && !findResponse(String(spec.response))?.positional ? { sampleRate: 2, ...spec } : spec;
}
