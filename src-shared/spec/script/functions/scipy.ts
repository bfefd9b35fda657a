/** `scipy.signal`, with its own argument names, defaults and conventions. */
import type { ClassicalMethod } from '../../../analog/prototypes.ts';
import { besselap } from '../../../analog/lowpass.ts';
import { estimateOrder } from '../../../analog/order.ts';
import { kaiserBeta, kaiserTaps } from '../../../fir/order.ts';
import { savitzkyGolay } from '../../../fir/savitzky-golay.ts';
import type { Content, Role } from '../evaluator/designs.ts';
import * as v from '../values/value.ts';
import { CONVOLUTION, use } from './applying.ts';
import { design, entry, forEachName, refused, unsupported, type Call, type FunctionTable } from './call.ts';
import * as c from './conversions.ts';
import { resamplingTaps, tapsOf } from './multirate.ts';
import { SCIPY_WINDOWS, scipyWindow } from './scipy-windows.ts';
import * as s from './specs.ts';

const BAND_TYPES = Object.fromEntries(
  Object.entries({
    low: 'l low lowpass lp',
    high: 'h high highpass hp',
    bandpass: 'band bandpass pass bp',
    stop: 'bs bandstop bands stop',
  }).flatMap(([type, words]) => words.split(' ').map((word) => [word, type])),
);
const METHODS: Record<string, ClassicalMethod | 'bessel'> = {
  butter: 'butter',
  butterworth: 'butter',
  cheby1: 'cheby1',
  chebyshevi: 'cheby1',
  chebyshev1: 'cheby1',
  cheby2: 'cheby2',
  chebyshev2: 'cheby2',
  chebyshevii: 'cheby2',
  ellip: 'ellip',
  elliptic: 'ellip',
  cauer: 'ellip',
  bessel: 'bessel',
};
const OUTPUTS: Record<string, Role[]> = { ba: ['b', 'a'], zpk: ['z', 'p', 'k'], sos: ['sos'] };

function iir(
  call: Call,
  method: ClassicalMethod | 'bessel',
  order: number,
  limits: number[],
  edges: number[],
  type: string,
): v.Value {
  const roles = call.choice('output', OUTPUTS, 'ba');
  const normalization = call.choice('norm', c.BESSEL_NORMS, 'phase');
  if (call.flag('analog')) {
    const prototype =
      method === 'bessel' ? besselap(order, normalization) : c.prototypeOf(method, order, limits);
    const results = c.analogResults(call, c.transformed(prototype, type, edges), roles.length === 3);
    return roles.length === 1 ? call.signal() : results;
  }
  const content = s.atRate(call.number('fs', 2), (convert) => {
    const spec = s.classicalSpec(
      method === 'bessel' ? 'butter' : method,
      order,
      limits,
      edges.map(convert),
      type,
    );
    if (method !== 'bessel') return spec;
    const renamed = Object.entries(spec).map(([name, value]) => [
      name.replace('halfPower', 'natural'),
      value,
    ]);
    return { ...Object.fromEntries(renamed), designMethod: 'bessel', normalization };
  });
  return call.designed(content, ...roles);
}

function ofGivenOrder(call: Call, method: ClassicalMethod | 'bessel', defaultType: string): v.Value {
  const limits = method === 'bessel' ? [] : c.LIMIT_NAMES[method].map((name) => call.number(name));
  return iir(
    call,
    method,
    call.number('N'),
    limits,
    call.vector('Wn'),
    call.choice('btype', BAND_TYPES, defaultType),
  );
}

function estimate(call: Call, method: ClassicalMethod): { order: number; edges: number[]; type: string } {
  const analog = call.flag('analog');
  const nyquist = analog ? 1 : call.number('fs', 2) / 2;
  const [passes, stops] = ['wp', 'ws'].map((name) => call.vector(name).map((edge) => edge / nyquist));
  const { order, frequencies, shape } = estimateOrder(
    method,
    passes,
    stops,
    call.number('gpass'),
    call.number('gstop'),
    { analog, convention: 'scipy' },
  );
  return { order, edges: frequencies.map((edge) => edge * nyquist), type: BAND_TYPES[shape] };
}

/** Kaiser's estimate of the attenuation in dB. The width is a fraction of the Nyquist frequency. */
function kaiserAttenuation(numtaps: number, width: number): number {
  return 2.285 * (numtaps - 1) * Math.PI * width + 7.95;
}

const rateOf = (call: Call, defaultRate = 2): number =>
  call.number('fs', call.has('nyq') ? 2 * call.number('nyq') : defaultRate);

function requireOdd(numtaps: number, isNeeded: boolean): void {
  if (isNeeded && numtaps % 2 === 0) throw new v.ValueError('numtaps must be odd for this filter. Add one.');
}

function firwin(call: Call): v.Value {
  const [numtaps, cutoffs, rate] = [call.number('numtaps'), call.vector('cutoff'), rateOf(call)];
  const types = { lowpass: true, bandstop: true, highpass: false, bandpass: false };
  const isWord = call.optional('pass_zero')?.type === 'text';
  const passesDc = isWord ? call.choice('pass_zero', types) : call.flag('pass_zero', true);
  if (isWord && call.text('pass_zero').startsWith('band') === (cutoffs.length === 1))
    throw new v.ValueError('the number of cutoffs does not fit pass_zero.');
  requireOdd(numtaps, passesDc === (cutoffs.length % 2 === 0));
  const window = call.has('width')
    ? ['kaiser', kaiserBeta(kaiserAttenuation(numtaps, (2 * call.number('width')) / rate))]
    : scipyWindow(call.optional('window'), numtaps);
  return call.designed(
    s.atRate(rate, (convert) =>
      s.windowedSpec(numtaps - 1, cutoffs.map(convert), passesDc, window, call.flag('scale', true)),
    ),
    'b',
  );
}

function firwin2(call: Call): v.Value {
  if (call.flag('antisymmetric')) unsupported('an antisymmetric firwin2');
  const [numtaps, rate, given, gains] = [
    call.number('numtaps'),
    rateOf(call),
    call.vector('freq'),
    call.vector('gain'),
  ];
  requireOdd(numtaps, gains.at(-1) !== 0);
  const gridSize = call.number('nfreqs', 1 + 2 ** Math.ceil(Math.log2(numtaps))) - 1;
  // SciPy gives a grid point that lies on a jump the mean of both sides.
  const points = given.flatMap((edge, k) => {
    const shift = edge === given[k + 1] ? -1 : edge === given[k - 1] ? 1 : 0;
    return [edge + shift * rate * 2 ** -30];
  });
  const window = call.given.named.some(([name, value]) => name === 'window' && value.type === 'none')
    ? 'rectwin'
    : scipyWindow(call.optional('window'), numtaps);
  return call.designed(
    s.atRate(rate, (convert) => ({
      response: 'fir2',
      filterOrder: numtaps - 1,
      frequencies: points.map(convert),
      amplitudes: gains,
      gridSize,
      rampSize: 0,
      window,
    })),
    'b',
  );
}

function bandPairs(call: Call, response: string, rate: number, amplitudes: number[], more = {}): v.Value {
  const weights = call.has('weight') ? { weights: call.vector('weight') } : {};
  const content = s.atRate(rate, (convert) => ({
    response,
    filterOrder: call.number('numtaps') - 1,
    frequencies: call.vector('bands').map(convert),
    amplitudes,
    ...weights,
    ...more,
  }));
  return call.designed(content, 'b');
}

function remez(call: Call): v.Value {
  const [rate, gains] = [call.number('fs', call.number('Hz', 1)), call.vector('desired')];
  const types = { bandpass: 'bandpass', hilbert: 'hilbert', differentiator: 'differentiator' };
  const type = call.choice('type', types, 'bandpass');
  requireOdd(
    call.number('numtaps'),
    type === 'bandpass' && gains.at(-1) !== 0 && call.vector('bands').at(-1) === rate / 2,
  );
  if (type === 'differentiator' && gains.some((gain) => gain < 0)) unsupported('a negative slope in remez');
  const edges = call.vector('bands');
  if (edges.length !== 2 * gains.length) throw new v.ValueError('desired takes one gain for each band.');
  // A differentiator's gain is its slope per cycle per sample. The Hilbert transformer's sign is opposite to MATLAB's.
  const amplitudes = edges.map((edge, k) => {
    const gain = gains[k >> 1];
    return type === 'differentiator' ? (gain * edge) / rate : type === 'hilbert' ? 0 - gain : gain;
  });
  return bandPairs(call, 'firpm', rate, amplitudes, type === 'bandpass' ? {} : { filterType: type });
}

/** With β = tan(N Δω / 4), the poles are the N-th roots of ±(1 − β) / (1 + β). */
function iircomb(call: Call): v.Value {
  const [center, rate] = [call.number('w0'), call.number('fs', 2)];
  const order = v.checkedLength(Math.round(rate / center));
  if (order < 1 || Math.abs(center - rate / order) > 1e-14 * rate)
    throw new v.ValueError('fs must be divisible by w0.');
  const isNotch = call.choice('ftype', { notch: true, peak: false }, 'notch');
  const beta = Math.tan((Math.PI * order * center) / (2 * rate * call.number('Q')));
  const [gain, sign] = [(isNotch ? 1 : beta) / (1 + beta), call.flag('pass_zero') ? 1 : -1];
  const ends = (first: number, last: number): number[] => [
    first,
    ...new Array<number>(order - 1).fill(0),
    last,
  ];
  const coefficients = {
    b: ends(gain, sign * gain),
    a: ends(1, ((isNotch ? sign : -sign) * (1 - beta)) / (1 + beta)),
    sampleRate: rate,
  };
  return call.designed({ coefficients }, 'b', 'a');
}

function savgol(call: Call): Content {
  return s.savitzkyGolaySpec(
    call.number('window_length'),
    call.number('polyorder'),
    call.number('deriv', 0),
    call.number('delta', 1),
  );
}

function resamplePoly(call: Call): v.Value {
  const [up, down] = s.inLowestTerms(call.number('up'), call.number('down'));
  if (up === down) return call.signal();
  const given = call.optional('window') ?? v.scalar(5);
  const isNamed = given.type === 'text' || v.childrenOf(given)[0]?.type === 'text';
  const b =
    isNamed || v.numbersOf(given).shape.length === 0
      ? resamplingTaps(up, down, 10, (length) => scipyWindow(given, length))
      : tapsOf(call, given).map((tap) => tap * up);
  return call.applied(s.rateChange({ b }, up, down));
}

const withCoefficients = (isZeroPhase: boolean): FunctionTable[string] =>
  entry(
    'b a signal|x ...',
    (call) => use(call, { b: call.value('b'), a: call.value('a') }, { isZeroPhase }),
    'use',
  );

export const SCIPY_SIGNAL: FunctionTable = c.withValueErrors({
  ...Object.fromEntries(
    (['butter', 'cheby1', 'cheby2', 'ellip'] as const).map((method) => [
      method,
      design(['N', ...c.LIMIT_NAMES[method], 'Wn btype analog output fs'].join(' '), (call) =>
        ofGivenOrder(call, method, 'low'),
      ),
    ]),
  ),
  bessel: design('N Wn btype analog output norm fs', (call) => ofGivenOrder(call, 'bessel', 'low')),
  iirfilter: design('N Wn rp rs btype analog ftype output fs', (call) =>
    ofGivenOrder(call, call.choice('ftype', METHODS, 'butter'), 'band'),
  ),
  iirdesign: design('wp ws gpass gstop analog ftype output fs', (call) => {
    const method = call.choice('ftype', METHODS, 'ellip');
    if (method === 'bessel') return unsupported('a Bessel filter in iirdesign');
    const { order, edges, type } = estimate(call, method);
    return iir(
      call,
      method,
      order,
      c.LIMIT_NAMES[method].map((name) => call.number(name === 'rp' ? 'gpass' : 'gstop')),
      edges,
      type,
    );
  }),
  ...forEachName(Object.keys(c.ESTIMATORS).join(' '), (name) =>
    entry('wp ws gpass gstop analog fs', (call) => {
      const { order, edges } = estimate(call, c.ESTIMATORS[name]);
      return v.outputs(v.scalar(order), c.edgesValue(edges));
    }),
  ),
  ...forEachName('iirnotch iirpeak', (name) =>
    design('w0 Q fs', (call) =>
      call.designed(
        s.atRate(call.number('fs', 2), (convert) => ({
          response: `${name.slice(3)}iir`,
          filterOrder: 2,
          centerFrequency: convert(call.number('w0')),
          qualityFactor: call.number('Q'),
        })),
        'b',
        'a',
      ),
    ),
  ),
  iircomb: design('w0 Q ftype fs pass_zero', iircomb),
  firwin: design('numtaps cutoff width window pass_zero scale nyq fs', firwin),
  firwin2: design('numtaps freq gain nfreqs window nyq antisymmetric fs', firwin2),
  firls: design('numtaps bands desired weight nyq fs', (call) => {
    requireOdd(call.number('numtaps'), true);
    return bandPairs(call, 'firls', rateOf(call), call.vector('desired'));
  }),
  remez: design('numtaps bands desired weight Hz type maxiter grid_density fs', remez),
  kaiserord: entry('ripple width', (call) => {
    const { taps, beta } = kaiserTaps(Math.abs(call.number('ripple')), call.number('width'));
    return v.outputs(v.scalar(taps), v.scalar(beta));
  }),
  kaiser_beta: entry('a', (call) => v.scalar(kaiserBeta(call.number('a')))),
  kaiser_atten: entry('numtaps width', (call) =>
    v.scalar(kaiserAttenuation(call.number('numtaps'), call.number('width'))),
  ),
  savgol_coeffs: design('window_length polyorder deriv delta pos use', (call) => {
    const isReversed = call.choice('use', { conv: false, dot: true }, 'conv');
    if (!call.has('pos') && !isReversed) return call.designed(savgol(call), 'b');
    const options = {
      derivative: call.number('deriv', 0),
      spacing: call.number('delta', 1),
      position: call.has('pos') ? call.number('pos') : undefined,
    };
    const b = savitzkyGolay(call.number('window_length'), call.number('polyorder'), options);
    return call.designed({ coefficients: { b: isReversed ? b.reverse() : b } }, 'b');
  }),
  savgol_filter: design('signal|x window_length polyorder deriv delta axis mode cval', (call) =>
    call.applied(savgol(call)),
  ),
  decimate: design('signal|x q n ftype axis zero_phase', (call) => {
    const [factor, isFir] = [call.number('q'), call.choice('ftype', { iir: false, fir: true }, 'iir')];
    const stage = isFir
      ? s.windowedSpec(call.number('n', 20 * factor), [1 / factor], true, 'hamming')
      : s.classicalSpec('cheby1', call.number('n', 8), [0.05], [0.8 / factor], 'low');
    return call.applied(s.rateChange(stage, 1, factor), !isFir && call.flag('zero_phase', true));
  }),
  resample_poly: design('signal|x up down axis window padtype cval', resamplePoly),
  upfirdn: design('h signal|x up down axis mode cval', (call) =>
    call.applied(
      s.rateChange({ b: tapsOf(call, call.value('h')) }, call.number('up', 1), call.number('down', 1)),
    ),
  ),
  ...c.analogFunctions(),
  bilinear: c.bilinearFunction(false),
  bilinear_zpk: c.bilinearFunction(true),
  ...forEachName('zpk2sos zpk2tf tf2sos tf2zpk sos2tf sos2zpk', c.conversion),
  lfilter: withCoefficients(false),
  filtfilt: withCoefficients(true),
  ...forEachName('sosfilt sosfiltfilt', (name) =>
    entry(
      'sos signal|x ...',
      (call) => use(call, { sos: call.value('sos') }, { isZeroPhase: name !== 'sosfilt' }),
      'use',
    ),
  ),
  freqz: entry(
    'b a ...',
    (call) => use(call, { b: call.value('b'), a: call.optional('a') }, { isViewed: true }),
    'use',
  ),
  ...forEachName('sosfreqz freqz_sos', () =>
    entry('sos ...', (call) => use(call, { sos: call.value('sos') }, { isViewed: true }), 'use'),
  ),
  ...forEachName('convolve fftconvolve oaconvolve', () => CONVOLUTION),
  ...SCIPY_WINDOWS,
  ...refused('minimum_phase gammatone cont2discrete'),
});
