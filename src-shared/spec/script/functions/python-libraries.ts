/** The smoothing filters of `scipy.ndimage` and pandas, and the FIR filters of GNU Radio. */
import { PULSES, withUnitSum } from '../../../fir/pulses.ts';
import { counting } from '../values/arrays.ts';
import * as v from '../values/value.ts';
import {
  constant,
  design,
  entry,
  forEachName,
  refused,
  unsupported,
  type Call,
  type FunctionTable,
} from './call.ts';
import { MNE_METHODS } from './mne.ts';
import * as s from './specs.ts';

export const NDIMAGE: FunctionTable = {
  uniform_filter1d: design('signal|input size axis output mode cval origin', (call) =>
    call.applied(s.movingAverage(call.number('size'))),
  ),
  gaussian_filter1d: design('signal|input sigma axis order output mode cval truncate', (call) => {
    if (call.number('order', 0) !== 0) unsupported('the derivative of a Gaussian');
    return call.applied(
      s.normalized({
        response: 'gaussianfir',
        standardDeviation: call.number('sigma'),
        truncation: call.number('truncate', 4),
      }),
    );
  }),
};

/** The methods of MNE's recordings and of pandas' series, whose objects are unknown. */
export const DATA_METHODS: FunctionTable = {
  ...MNE_METHODS,
  rolling: entry(
    'signal window min_periods center',
    (call) => v.record([['window', call.value('window')]], 'rolling'),
    'size',
  ),
};

export function rollingMean(call: Call): v.Value | undefined {
  const self = call.value('x');
  const window = self.type === 'record' && self.kind === 'rolling' ? self.fields.get('window') : undefined;
  return window?.type === 'numbers' ? call.applied(s.movingAverage(v.scalarOf(window))) : undefined;
}

/** Each window with the attenuation in dB from which GNU Radio takes the length. */
const GNU_RADIO_WINDOWS: Record<string, [string, number]> = {
  HAMMING: ['hamming', 53],
  HANN: ['hann', 44],
  BLACKMAN: ['blackman', 74],
  RECTANGULAR: ['rectwin', 21],
  KAISER: ['kaiser', 0],
  BLACKMAN_HARRIS: ['blackmanharris', 92],
};

function firdes(call: Call, name: string): v.Value {
  const [key, windowAttenuation] =
    GNU_RADIO_WINDOWS[call.text('window', 'HAMMING')] ?? unsupported('this window');
  const [rate, beta, gain] = [call.number('sampling_freq'), call.number('param', 6.76), call.number('gain')];
  const attenuation = call.number('attenuation_dB', windowAttenuation || beta / 0.1102 + 8.7);
  const length = Math.trunc((attenuation * rate) / (22 * call.number('transition_width'))) | 1;
  const cutoffs = (name.startsWith('band') ? ['low_cutoff_freq', 'high_cutoff_freq'] : ['cutoff_freq']).map(
    (edge) => call.number(edge),
  );
  const [passesDc, window] = [/low|reject/.test(name), key === 'kaiser' ? [key, beta] : key];
  if (gain === 1)
    return call.designed(
      s.atRate(rate, (convert) => s.windowedSpec(length - 1, cutoffs.map(convert), passesDc, window)),
      'b',
    );
  const normalized = cutoffs.map((edge) => (2 * edge) / rate);
  const taps = s.designedTaps(call, s.windowedSpec(length - 1, normalized, passesDc, window));
  return call.designed({ coefficients: { b: taps.map((tap) => tap * gain), sampleRate: rate } }, 'b');
}

/** The number of taps is made odd, and their sum is the gain. */
function rootRaisedCosine(call: Call): v.Value {
  const [rate, rolloff] = [call.number('sampling_freq'), call.number('alpha')];
  const [period, length] = [rate / call.number('symbol_rate'), v.checkedLength(call.number('ntaps')) | 1];
  if (!(rolloff > 0 && rolloff <= 1)) throw new v.ValueError('alpha must be above 0 and at most 1.');
  const pulse = counting(length).map((k) => PULSES.sqrt(Math.abs(k - (length >> 1)) / period, rolloff));
  const b = withUnitSum(pulse).map((tap) => tap * call.number('gain'));
  return call.designed({ coefficients: { b, sampleRate: rate } }, 'b');
}

export const GNU_RADIO: FunctionTable = {
  ...forEachName(
    'low_pass high_pass band_pass band_reject low_pass_2 high_pass_2 band_pass_2 band_reject_2',
    (name) =>
      design(
        `gain sampling_freq ${name.startsWith('band') ? 'low_cutoff_freq high_cutoff_freq' : 'cutoff_freq'} transition_width${name.endsWith('2') ? ' attenuation_dB' : ''} window param|beta`,
        (call) => firdes(call, name),
      ),
  ),
  ...Object.fromEntries(
    Object.keys(GNU_RADIO_WINDOWS).map((name) => [`WIN_${name}`, constant(v.text(name))]),
  ),
  root_raised_cosine: design('gain sampling_freq symbol_rate alpha ntaps', rootRaisedCosine),
  ...refused('complex_band_pass gaussian hilbert'),
};
