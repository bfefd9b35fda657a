/** The functions of R's signal package that differ from MATLAB's of the same name. */
import type { ClassicalMethod } from '../../../analog/prototypes.ts';
import { estimateOrder } from '../../../analog/order.ts';
import * as v from '../values/value.ts';
import { Call, design, entry, forEachName, refused, unsupported, type FunctionTable } from './call.ts';
import * as c from './conversions.ts';
import { DESIGN_CALL_FUNCTIONS, R_FIR1_NOTE } from './design-calls.ts';
import { decimation } from './multirate.ts';
import { OCTAVE_FLAT_TOP, OCTAVE_SIGNAL, octaveKaiserord } from './octave-signal.ts';

const TYPES = { lowpass: 'low', highpass: 'high', bandpass: 'pass', bandstop: 'stop' };
/** The fields of an order estimate that each design function takes, in the order of its arguments. */
const ESTIMATE_FIELDS: Record<string, string[]> = {
  butter: ['n', 'Wc', 'type'],
  cheby1: ['n', 'Rp', 'Wc', 'type'],
  ellip: ['n', 'Rp', 'Rs', 'Wc', 'type'],
};

/** For the other shapes, R's estimators fail or give results that their manual does not define. */
function estimate(call: Call, method: ClassicalMethod): v.Value {
  const { name } = call.given;
  if (call.run.source.includes('gsignal')) unsupported(`gsignal's ${name}`);
  const [ripple, attenuation] = [call.number('Rp'), call.number('Rs')];
  const found = estimateOrder(method, call.vector('Wp'), call.vector('Ws'), ripple, attenuation, {
    convention: 'scipy',
  });
  if (found.shape === 'bandstop' || (found.shape === 'bandpass' && method === 'butter'))
    unsupported(`R's ${name} for a ${found.shape} filter`);
  const fields = {
    n: v.scalar(found.order),
    Wc: c.edgesValue(found.frequencies),
    type: v.text(TYPES[found.shape]),
    ...(method !== 'butter' && { Rp: v.scalar(ripple) }),
    ...(method === 'ellip' && { Rs: v.scalar(attenuation) }),
  };
  return v.record(Object.entries(fields), 'FilterOfOrder');
}

function classical(call: Call, name: string): v.Value {
  const [first] = call.rest;
  const isEstimate = first?.type === 'record' && first.kind === 'FilterOfOrder';
  const positional = isEstimate ? ESTIMATE_FIELDS[name]?.map((field) => first.fields.get(field)) : call.rest;
  if (!positional?.every((value) => value !== undefined) || (isEstimate && call.inputs.length > 1))
    return unsupported(`this use of an order estimate in ${name}`);
  // In cheby2, R calls the stopband attenuation Rp.
  const named = call.named.map(([key, value]): [string, v.Value] => [
    name === 'cheby2' && key === 'Rp' ? 'Rs' : key,
    value,
  ]);
  const own = DESIGN_CALL_FUNCTIONS[name];
  return own.run(new Call(call.run, own, { ...call.given, positional, named }));
}

export const R_SIGNAL: FunctionTable = c.withValueErrors({
  ...forEachName('butter cheby1 cheby2 ellip', (name) => design('...', (call) => classical(call, name))),
  ...forEachName('buttord cheb1ord ellipord', (name) =>
    entry('Wp Ws Rp Rs', (call) => estimate(call, c.ESTIMATORS[name])),
  ),
  kaiserord: entry('f m dev Fs', (call) => {
    const [n, Wc, beta, type] = octaveKaiserord(call);
    return v.record(Object.entries({ n, Wc, type, beta }), 'FilterOfOrder');
  }),
  sgolayfilt: OCTAVE_SIGNAL.sgolayfilt,
  flattopwin: OCTAVE_FLAT_TOP,
  decimate: decimation('octave', R_FIR1_NOTE),
  ...refused('cheb2ord bilinear sgolay bwfilter interp'),
});
