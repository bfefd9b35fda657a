import { DIFFERENTIATOR, HILBERT } from './fir/antisymmetric.ts';
import { ARBITRARY_MAGNITUDE_FIR } from './arbitrary/fir.ts';
import { ARBITRARY_DELAY_IIR, ARBITRARY_MAGNITUDE_IIR } from './arbitrary/iir.ts';
import { ARBITRARY_PHASE_FIR, ARBITRARY_PHASE_IIR } from './arbitrary/phase.ts';
import { BASIC_FIR, INVERSE_SINC } from './fir/basic.ts';
import { BASIC_IIR } from './iir/basic.ts';
import { CASCADE } from './cascade.ts';
import { withCoefficientOptions } from './coefficient-options.ts';
import type { ResponseEntry, ShapeName } from './entry.ts';
import { PARAMETRIC_EQUALIZER } from './equalizer/parametric.ts';
import { PULSES } from './smoothing/pulses.ts';
import { SMOOTHERS } from './smoothing/smoothers.ts';
import { ANALOG } from './iir/analog.ts';
import { OCTAVE_BAND } from './iir/octave-band.ts';
import { WEIGHTING } from './iir/weighting.ts';
import { FRACTIONAL_DELAY } from './fir/fractional-delay.ts';
import { FIR1 } from './functions/fir1.ts';
import { FIR2 } from './functions/fir2.ts';
import { FIRPM_AND_FIRLS } from './functions/firpm-firls.ts';
import { LPFIR } from './fir/lpfir.ts';
import { CIC } from './multirate/cic.ts';
import { RATE_CONVERTER } from './multirate/converter.ts';
import { NYQUIST_FILTERS } from './multirate/nyquist.ts';
import { RESONANCES } from './iir/notch.ts';

/** Every response. Validation, repairs, forms, help and the reference page all come from this table. */
export const RESPONSES: ResponseEntry[] = [
  ...BASIC_FIR,
  ...BASIC_IIR,
  ...RESONANCES,
  DIFFERENTIATOR,
  HILBERT,
  ...INVERSE_SINC,
  FRACTIONAL_DELAY,
  ANALOG,
  PARAMETRIC_EQUALIZER,
  WEIGHTING,
  OCTAVE_BAND,
  ...SMOOTHERS,
  ...PULSES,
  ARBITRARY_MAGNITUDE_FIR,
  ARBITRARY_MAGNITUDE_IIR,
  ARBITRARY_PHASE_FIR,
  ARBITRARY_PHASE_IIR,
  ARBITRARY_DELAY_IIR,
  LPFIR,
  CASCADE,
  RATE_CONVERTER,
  ...NYQUIST_FILTERS,
  CIC,
  FIR1,
  FIR2,
  ...FIRPM_AND_FIRLS,
].map(withCoefficientOptions);

export function findResponse(name: string): ResponseEntry | undefined {
  return RESPONSES.find((response) => response.name === name.toLowerCase());
}

/** Whether it is the general lowpass, highpass, bandpass or bandstop response, FIR or IIR. These share their arguments. */
export function isBasic(response: ResponseEntry): response is ResponseEntry & { shape: ShapeName } {
  return response.shape !== undefined && response.counterpart !== undefined;
}

export function findBasic(shape: ShapeName, kind: ResponseEntry['kind']): ResponseEntry | undefined {
  return RESPONSES.find(
    (response) => isBasic(response) && response.shape === shape && response.kind === kind,
  );
}
