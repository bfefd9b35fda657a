import type { Band } from '../../../../src-shared/analysis/band.ts';
import type { Warning } from '../../../../src-shared/errors.ts';
import { formatNumber } from '../../../../src-shared/format.ts';
import { setTo } from '../../../../src-shared/spec/catalog/checks.ts';
import {
  FIT_ARGUMENTS,
  FIT_RANGE_END,
  type AnalogCurve,
} from '../../../../src-shared/spec/catalog/iir/analog-fit.ts';
import { weightingCurve, weightingOf } from '../../../../src-shared/spec/catalog/iir/weighting.ts';
import { refuse } from '../../../../src-shared/spec/refuse.ts';
import type { ResolvedSpec } from '../../../../src-shared/spec/resolved.ts';
import type { DesignContext, Outcome } from '../../common/designer.ts';
import { OrderSearch } from './search.ts';
import { isOnAxis } from './starts.ts';

const ZEROS_REFLECTED: Warning = {
  code: 'zeros-reflected',
  message:
    'The analog filter has zeros in the right half plane. The fit has its gain but is minimum phase, so the phase ' +
    "differs. Use DesignMethod 'bilinear' where the phase matters.",
};

function refuseTolerance(spec: ResolvedSpec, { low, high }: Band, error: number): never {
  const tolerance = spec.number('tolerance');
  const looser = Number((2 * error * tolerance).toPrecision(1));
  return refuse(
    'tolerance-unreachable',
    'tolerance',
    `No filter was found that follows the analog curve within ${formatNumber(tolerance)} dB. Raise Tolerance, or ` +
      'choose a sample rate that puts its poles and the range farther from 0 and Nyquist.',
    ...(looser <= FIT_ARGUMENTS.tolerance.max ? [setTo('tolerance', looser)] : []),
    ...(high > FIT_RANGE_END && low < FIT_RANGE_END
      ? [setTo('maxFrequency', FIT_RANGE_END * spec.nyquist)]
      : []),
  );
}

export function fitAnalogCurve(
  spec: ResolvedSpec,
  curve: AnalogCurve,
  bands: Band[],
  context: DesignContext,
): Outcome {
  const { filter, error } = new OrderSearch(curve, bands, spec.nyquist, () => context.stopRequested()).run();
  if (error > 1) refuseTolerance(spec, bands[0], error);
  const isReflected = curve.filter.zeros.some((zero) => zero.re > 0 && !isOnAxis(zero));
  return { filter, warnings: isReflected ? [ZEROS_REFLECTED] : [] };
}

export function designWeighting(spec: ResolvedSpec, bands: Band[], context: DesignContext): Outcome {
  const { published } = weightingOf(spec);
  if (published?.sampleRate === spec.sampleRate)
    return { filter: { kind: 'sos', sos: structuredClone(published.sos) } };
  return fitAnalogCurve(spec, weightingCurve(spec), bands, context);
}
