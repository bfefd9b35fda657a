import { bilinear } from '../../../src-shared/analog/bilinear.ts';
import { impinvar } from '../../../src-shared/analog/impulse-invariance.ts';
import type { Band } from '../../../src-shared/analysis/band.ts';
import { TapwrightError, type Warning } from '../../../src-shared/errors.ts';
import { zp2sos } from '../../../src-shared/filter/conversions.ts';
import type { ZeroPoleGain } from '../../../src-shared/filter/zero-pole-gain.ts';
import { setTo } from '../../../src-shared/spec/catalog/checks.ts';
import { analogFilterOf } from '../../../src-shared/spec/catalog/iir/analog.ts';
import { refuse } from '../../../src-shared/spec/refuse.ts';
import type { ResolvedSpec } from '../../../src-shared/spec/resolved.ts';
import type { DesignContext, Outcome } from '../common/designer.ts';
import { fitAnalogCurve } from './analog-fit/design.ts';

const RATE_ASSUMED: Warning = {
  code: 'sample-rate-assumed',
  message:
    'The analog filter is in radians per second, and is sampled at 2 Hz. Add the SampleRate of your signal.',
};

function digitalFilterOf(spec: ResolvedSpec): ZeroPoleGain {
  const [analog, sampleRate] = [analogFilterOf(spec), 2 * spec.nyquist];
  if (spec.method.name === 'bilinear')
    return bilinear(analog, sampleRate, spec.given.prewarpFrequency as number | undefined);
  try {
    return impinvar(analog, sampleRate);
  } catch (error) {
    if (!(error instanceof TapwrightError)) throw error;
    return refuse(error.code, 'designMethod', error.message, setTo('designMethod', 'bilinear'));
  }
}

export function designFromAnalog(spec: ResolvedSpec, bands: Band[], context: DesignContext): Outcome {
  const hasScale = spec.given.sampleRate !== undefined || spec.has('referenceFrequency');
  const { filter, warnings = [] }: Outcome = spec.method.followsCurve
    ? fitAnalogCurve(spec, { filter: analogFilterOf(spec) }, bands, context)
    : { filter: { kind: 'sos', sos: zp2sos(digitalFilterOf(spec)) } };
  return { filter, warnings: hasScale ? warnings : [RATE_ASSUMED, ...warnings] };
}
