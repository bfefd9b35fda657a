/** The signal processing functions of MATLAB, most of which Octave shares, beyond those that a plain call needs. */
import type { ClassicalMethod } from '../../../analog/prototypes.ts';
import { firpmord, kaiserord } from '../../../fir/order.ts';
import { tf2zp, polynomialOf } from '../../../filter/conversions.ts';
import { windowValues } from '../../../numeric/windows.ts';
import { transposed } from '../values/arrays.ts';
import * as v from '../values/value.ts';
import { design, entry, forEachName, refused, unsupported, type Call, type FunctionTable } from './call.ts';
import * as c from './conversions.ts';
import { DESIGN_CALL_FUNCTIONS } from './design-calls.ts';
import { DESIGN_FROM_OBJECT, designByMethod } from './fdesign.ts';
import { namedPairs } from './mathematics.ts';
import { MATLAB_MULTIRATE } from './multirate.ts';
import * as s from './specs.ts';

function wordsOf({ rest }: Call): string[] {
  return rest.flatMap((value) => (value.type === 'text' ? value.text.toLowerCase() : []));
}

function classical(call: Call, method: ClassicalMethod): v.Value {
  const words = wordsOf(call);
  if (!words.includes('s')) return designByMethod(call, method) ?? DESIGN_CALL_FUNCTIONS[method].run(call);
  call.run.analogAt ??= call.given.at;
  if (v.unknownFrom(call.rest)) return v.unknownFrom(call.rest) ?? v.NONE;
  const [order, ...limits] = call.rest.slice(0, 1 + c.LIMIT_NAMES[method].length).map(v.scalarOf);
  const edges = v.realsOf(call.rest[1 + limits.length]);
  const type = words.find((word) => word !== 's') ?? (edges.length === 1 ? 'low' : 'bandpass');
  if (!/^(?:low|high|bandpass|stop)$/.test(type)) unsupported(`the type '${type}'`);
  return c.analogResults(
    call,
    c.transformed(c.prototypeOf(method, order, limits), type, edges),
    call.given.outputs === 3,
  );
}

function bilinear(call: Call): v.Value {
  // The form with zeros and poles has three results.
  const asRoots = call.given.outputs === 3;
  const own = c.rebound(call, `${asRoots ? 'z p k' : 'b a'} fs fp`);
  const sampleRate = own.number('fs');
  const note = `${sampleRate} is read as the sample rate, as in MATLAB. Octave's bilinear takes the sample period: for that, set the language to Octave.`;
  return c.digitized(own, asRoots, {
    sampleRate,
    notes: sampleRate < 0.5 ? [note] : [],
    prewarpFrequency: own.has('fp') ? own.number('fp') : undefined,
  });
}

/**
 * `lowpass`, `highpass`, `bandpass` and `bandstop`. A transition band takes 99 % − 98 % × steepness of the distance
 * from its passband edge to DC, to the Nyquist frequency, or to the center of the stopband.
 */
function filterByPassband(call: Call, shape: string): v.Value {
  const hasRate = call.rest.length % 2 === 1;
  const nyquist = hasRate ? v.scalarOf(call.rest[0]) / 2 : 1;
  const edges = call.vector('fpass');
  if (hasRate) call.rest.shift();
  const options = new Map(namedPairs(call).map(([name, value]) => [name.toLowerCase(), value]));
  if (
    [...options.keys()].some(
      (name) => !['steepness', 'stopbandattenuation', 'impulseresponse'].includes(name),
    )
  )
    unsupported('this option');
  const [first, second = first] = v
    .realsOf(options.get('steepness') ?? v.scalar(0.85))
    .map((steepness) => 0.99 - 0.98 * steepness);
  const stop = v.scalarOf(options.get('stopbandattenuation') ?? v.scalar(60));
  const impulseResponse = v.textOf(options.get('impulseresponse') ?? v.text('auto')).toLowerCase();
  if (!/^(?:auto|fir|iir)$/.test(impulseResponse))
    throw new v.ValueError("ImpulseResponse is 'auto', 'fir' or 'iir'.");
  const isIir = impulseResponse === 'iir';
  const [low, high] = edges;
  if (edges.length !== (shape.startsWith('band') ? 2 : 1))
    throw new v.ValueError(`the number of frequencies does not fit ${shape}.`);
  const one = { passbandFrequency: low, passbandRipple: 0.1, stopbandAttenuation: stop };
  const two = { passbandFrequency1: low, passbandFrequency2: high };
  const fields = {
    lowpass: { ...one, stopbandFrequency: low + first * (nyquist - low) },
    highpass: { ...one, stopbandFrequency: low - first * low },
    bandpass: {
      ...two,
      stopbandFrequency1: low - first * low,
      stopbandFrequency2: high + second * (nyquist - high),
      stopbandAttenuation1: stop,
      passbandRipple: 0.1,
      stopbandAttenuation2: stop,
    },
    bandstop: {
      ...two,
      stopbandFrequency1: low + (first * (high - low)) / 2,
      stopbandFrequency2: high - (second * (high - low)) / 2,
      passbandRipple1: 0.1,
      stopbandAttenuation: stop,
      passbandRipple2: 0.1,
    },
  }[shape];
  const spec = {
    response: shape + (isIir ? 'iir' : 'fir'),
    ...fields,
    designMethod: isIir ? 'ellip' : 'kaiserwin',
    ...(hasRate && { sampleRate: 2 * nyquist }),
  };
  const method = isIir ? 'an elliptic filter, applied forward and backward' : 'a Kaiser window filter';
  const note = `${shape} is assumed to use ${method}, with 0.1 dB of ripple and the stopband edges shown. It was not compared with MATLAB's, which can differ in order and transition width, and changes when the signal is short.`;
  return call.applied(s.normalized(spec, note), isIir);
}

/** The width at another level than half power converts by tan(Δ/2), which scales with the ripple factor. */
function notchOrPeak(call: Call, kind: string): v.Value {
  const factor = call.has('ab')
    ? Math.sqrt(10 ** (call.number('ab') / 10) - 1) ** (kind === 'notch' ? 1 : -1)
    : 1;
  const bandwidth =
    factor === 1
      ? call.number('bw')
      : (2 / Math.PI) * Math.atan(factor * Math.tan((Math.PI * call.number('bw')) / 2));
  return call.designed(
    s.normalized({ response: `${kind}iir`, filterOrder: 2, centerFrequency: call.number('w0'), bandwidth }),
    'b',
    'a',
  );
}

function estimateResults(call: Call, items: v.Value[], asCell: () => v.Value[]): v.Value {
  return wordsOf(call).includes('cell') ? v.list(asCell()) : v.outputs(...items);
}

function bandArguments(call: Call): [number[], number[], number[], number] {
  return [call.vector('f'), call.vector('a'), call.vector('dev'), call.number('fs', 2)];
}

export const MATLAB_SIGNAL: FunctionTable = c.withValueErrors({
  ...MATLAB_MULTIRATE,
  sgolayfilt: design('signal order framelen weights dim', (call) =>
    call.has('weights')
      ? unsupported('a weighted sgolayfilt')
      : call.applied(s.savitzkyGolaySpec(call.number('framelen'), call.number('order'))),
  ),
  ...forEachName('butter cheby1 cheby2 ellip', (name) =>
    design('...', (call) => classical(call, name as ClassicalMethod)),
  ),
  ...forEachName(Object.keys(c.ESTIMATORS).join(' '), (name) => c.orderEstimator(name, 'matlab')),
  kaiserord: entry('f a dev fs ...', (call) => {
    const { order, cutoffs, beta, type } = kaiserord(...bandArguments(call));
    const [n, edges] = [v.scalar(order), c.edgesValue(cutoffs)];
    return estimateResults(call, [n, edges, v.scalar(beta), v.text(type)], () => [
      n,
      edges,
      v.text(type),
      {
        ...transposed(v.vector(windowValues(['kaiser', beta], v.checkedLength(order + 1)))),
        window: ['kaiser', beta],
      },
      v.text('noscale'),
    ]);
  }),
  ...forEachName('firpmord remezord', () =>
    entry('f a dev fs ...', (call) => {
      const { order, frequencies, amplitudes, weights } = firpmord(...bandArguments(call));
      const items = [
        v.scalar(order),
        ...[frequencies, amplitudes, weights].map((values) => transposed(v.vector(values))),
      ];
      return estimateResults(call, items, () => items);
    }),
  ),
  design: DESIGN_FROM_OBJECT,
  ...forEachName('iirnotch iirpeak', (name) =>
    design('w0 bw ab', (call) => notchOrPeak(call, name.slice(3))),
  ),
  iircomb: design('n bw ...', (call) => {
    if (call.rest.some((value) => value.type !== 'text' || value.text !== 'notch'))
      unsupported('this form of iircomb');
    return call.designed(
      s.normalized({
        response: 'notchiir',
        filterOrder: call.number('n'),
        notchLocations: 'Harmonic',
        bandwidth: call.number('bw'),
      }),
      'b',
      'a',
    );
  }),
  ...forEachName('lowpass highpass bandpass bandstop', (shape) =>
    design('signal fpass ...', (call) => filterByPassband(call, shape)),
  ),
  movmean: design('signal k ...', (call) => {
    const [back, forward] = call.vector('k');
    if (wordsOf(call).includes('samplepoints')) unsupported('SamplePoints');
    return call.applied(s.movingAverage(forward === undefined ? back : back + forward + 1));
  }),
  smooth: design('signal span', (call) =>
    call.applied(s.movingAverage(call.number('span', 5) - 1 + (call.number('span', 5) % 2))),
  ),
  rcosdesign: design('beta span sps shape', (call) =>
    call.designed(
      s.normalized({
        response: 'raisedcosinefir',
        rolloff: call.number('beta'),
        span: call.number('span'),
        samplesPerSymbol: call.number('sps'),
        shape: call.text('shape', 'sqrt'),
      }),
      'b',
    ),
  ),
  gaussdesign: design('bt span sps', (call) =>
    call.designed(
      s.normalized({
        response: 'gaussianfir',
        bandwidthTime: call.number('bt'),
        span: call.number('span', 3),
        samplesPerSymbol: call.number('sps', 2),
      }),
      'b',
    ),
  ),
  ...Object.fromEntries(Object.entries(c.analogFunctions()).filter(([name]) => !name.endsWith('_zpk'))),
  bilinear: design('...', bilinear),
  impinvar: design('b a fs tol', (call) =>
    c.digitized(call, false, { designMethod: 'impinvar', sampleRate: call.number('fs', 1) }),
  ),
  ...forEachName('zp2sos zp2tf tf2sos tf2zp tf2zpk sos2tf sos2zp', c.conversion),
  poly: entry('x', (call) => {
    const roots = c.rebound(call, 'z p k', [call.value('x'), v.vector([]), v.scalar(1)]);
    return v.vector(polynomialOf(c.filterFrom(roots, true).zeros));
  }),
  roots: entry('x', (call) => ({
    ...transposed(
      v.complexArray(
        call.vector('x').length > 500
          ? unsupported('this length')
          : tf2zp({ b: [1], a: call.vector('x') }).poles,
      ),
    ),
    kind: 'roots',
  })),
  ...refused(
    'yulewalk fircls fircls1 firgr firceqrip cfirpm firhalfband firnyquist firrcos maxflat intfilt iirlpnorm invfreqz prony stmcb besself interp pei_tseng_notch',
  ),
});
