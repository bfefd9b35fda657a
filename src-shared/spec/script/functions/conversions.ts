/** Order estimators, analog filters and conversions between forms, which MATLAB and SciPy share but for details. */
import type { ClassicalMethod } from '../../../analog/prototypes.ts';
import { bilinear } from '../../../analog/bilinear.ts';
import { besselap, buttap, cheb1ap, cheb2ap, ellipap } from '../../../analog/lowpass.ts';
import { estimateOrder } from '../../../analog/order.ts';
import { lp2bp, lp2bs, lp2hp, lp2lp } from '../../../analog/transformations.ts';
import { TapwrightError } from '../../../errors.ts';
import { tf2zp, zp2tf } from '../../../filter/conversions.ts';
import type { ZeroPoleGain } from '../../../filter/zero-pole-gain.ts';
import { LIMITS } from '../../limits.ts';
import type { Content, Role } from '../evaluator/designs.ts';
import * as v from '../values/value.ts';
import { noteUnusedGain } from './applying.ts';
import { Call, design, entry, type FunctionEntry, type FunctionTable } from './call.ts';
import { normalized } from './specs.ts';

export const ESTIMATORS: Record<string, ClassicalMethod> = {
  buttord: 'butter',
  cheb1ord: 'cheby1',
  cheb2ord: 'cheby2',
  ellipord: 'ellip',
};
export const BESSEL_NORMS = { phase: 'phase', delay: 'delay', mag: 'magnitude' } as const;
const PROTOTYPES = { butter: buttap, cheby1: cheb1ap, cheby2: cheb2ap, ellip: ellipap };
export const LIMIT_NAMES: Record<ClassicalMethod, string[]> = {
  butter: [],
  cheby1: ['rp'],
  cheby2: ['rs'],
  ellip: ['rp', 'rs'],
};

/** Numerical functions refuse bad arguments with errors of their own, which here make the result unknown. */
export function withValueErrors(table: FunctionTable): FunctionTable {
  const guarded = ({ run, ...rest }: FunctionEntry): FunctionEntry => ({
    ...rest,
    run(call) {
      try {
        return run(call);
      } catch (error) {
        throw error instanceof TapwrightError && error.code !== 'bad-call'
          ? new v.ValueError(`${call.given.name}: ${error.message}`)
          : error;
      }
    },
  });
  return Object.fromEntries(Object.entries(table).map(([name, own]) => [name, guarded(own)]));
}

export function edgesValue(edges: number[]): v.Value {
  return edges.length === 1 ? v.scalar(edges[0]) : v.vector(edges);
}

/** `buttord`, `cheb1ord`, `cheb2ord` or `ellipord`, with the arguments of MATLAB and Octave. */
export function orderEstimator(name: string, convention: 'matlab' | 'scipy'): FunctionEntry {
  return entry('wp ws rp rs plane', (call) => {
    const { order, frequencies } = estimateOrder(
      ESTIMATORS[name],
      call.vector('wp'),
      call.vector('ws'),
      call.number('rp'),
      call.number('rs'),
      { analog: call.choice('plane', { s: true, z: false }, 'z'), convention },
    );
    return v.outputs(v.scalar(order), edgesValue(frequencies));
  });
}

/** The same call with other parameters, for a function whose arguments have several forms. */
export function rebound(call: Call, parameters: string, positional = call.given.positional): Call {
  return new Call(
    call.run,
    entry(parameters, () => v.NONE),
    { ...call.given, positional },
  );
}

export function prototypeOf(method: ClassicalMethod, order: number, [first, second]: number[]): ZeroPoleGain {
  return PROTOTYPES[method](order, first, second);
}

export function analogResults(call: Call, filter: ZeroPoleGain, asRoots: boolean): v.Value {
  call.run.analogAt ??= call.given.at;
  const roots = (all: ZeroPoleGain['poles']): v.Value => ({ ...v.complexArray(all), kind: 'roots' });
  if (asRoots) return v.outputs(roots(filter.zeros), roots(filter.poles), v.scalar(filter.gain));
  const { b, a } = zp2tf(filter);
  // Only MATLAB pads the numerator to the length of the denominator.
  return v.outputs(
    v.vector(call.run.language.name !== 'matlab' ? b.slice(a.length - filter.zeros.length - 1) : b),
    v.vector(a),
  );
}

/** A prototype moved to these edges, in rad/s. */
export function transformed(prototype: ZeroPoleGain, type: string, edges: number[]): ZeroPoleGain {
  const [low, high] = edges;
  if (edges.length !== (/^(?:low|high)/.test(type) ? 1 : 2))
    throw new v.ValueError('the number of frequencies does not fit the type of filter.');
  if (edges.length === 1) return (type.startsWith('low') ? lp2lp : lp2hp)(prototype, low);
  return (type.endsWith('stop') ? lp2bs : lp2bp)(prototype, Math.sqrt(low * high), high - low);
}

function limited<T>(values: T[]): T[] {
  if (values.length > LIMITS.iirOrder + 1)
    throw new v.ValueError(`the order is at most ${LIMITS.iirOrder} here.`);
  return values;
}

export function filterFrom(call: Call, asRoots: boolean): ZeroPoleGain {
  if (!asRoots) return tf2zp({ b: limited(call.vector('b')), a: limited(call.vector('a')) });
  return {
    zeros: limited(v.itemsOf(call.array('z'))),
    poles: limited(v.itemsOf(call.array('p'))),
    gain: call.number('k'),
  };
}

interface Discretization {
  sampleRate: number;
  designMethod?: 'bilinear' | 'impinvar';
  prewarpFrequency?: number;
  /** The results are zeros, poles and gain. By default they have the form of the arguments. */
  givesRoots?: boolean;
  notes?: string[];
}

/** The analog filter made digital, with its transfer function as an editable specification. */
export function digitized(
  call: Call,
  asRoots: boolean,
  { sampleRate, designMethod = 'bilinear', prewarpFrequency, givesRoots = asRoots, notes }: Discretization,
): v.Value {
  const analog = filterFrom(call, asRoots);
  const pairs = (roots: ZeroPoleGain['poles']): number[][] => roots.map(({ re, im }) => [re, im]);
  const roles: Role[] = givesRoots ? ['z', 'p', 'k'] : ['b', 'a'];
  // Textbooks take a period of 1 or 2 and prewarp by hand, which says nothing about the signal's rate.
  if (sampleRate <= 2 && designMethod === 'bilinear') {
    const { zeros, poles, gain } = bilinear(analog, sampleRate, prewarpFrequency);
    return call.designed({ coefficients: { z: pairs(zeros), p: pairs(poles), k: gain }, notes }, ...roles);
  }
  const form = asRoots
    ? { zeros: pairs(analog.zeros), poles: pairs(analog.poles), gain: analog.gain }
    : { numerator: call.vector('b'), denominator: call.vector('a') };
  const content: Content =
    asRoots && analog.zeros.length === 0
      ? normalized({ response: 'analogiir', numerator: [analog.gain], denominator: zp2tf(analog).a })
      : normalized({ response: 'analogiir', ...form });
  return call.designed(
    normalized(
      { ...content.spec, designMethod, sampleRate, ...(prewarpFrequency && { prewarpFrequency }) },
      ...(notes ?? []),
    ),
    ...roles,
  );
}

const FORMS: Record<string, Role[]> = {
  tf: ['b', 'a'],
  zp: ['z', 'p', 'k'],
  zpk: ['z', 'p', 'k'],
  sos: ['sos'],
};

/** A design stays the same design in another form. Other values are converted as numbers. */
export function conversion(name: string): FunctionEntry {
  const [from, to] = name.split('2').map((form) => FORMS[form]);
  return entry(`${from.join(' ')}${from[0] === 'sos' ? ' g' : ''} ...`, (call) => {
    const values = {
      ...Object.fromEntries(from.map((role) => [role, call.value(role)])),
      ...(call.has('g') && { g: call.value('g') }),
    };
    if (from[0] === 'sos' && !call.has('g')) noteUnusedGain(call, call.value('sos'));
    const { designs } = call.run;
    const found = designs.matching(values);
    const roles: Role[] =
      to[0] === 'sos' && call.run.syntax === 'matlab' && call.given.outputs > 1 ? ['sos', 'g'] : to;
    if (found.length === 1 && 'failure' in found[0].content) return call.value(from[0]);
    if (found.length === 1) {
      const [own] = found;
      const results = designs.add(own.at, own.name, own.content, roles);
      own.isReplaced = true;
      // The new form is only a view of the design until it is changed or applied.
      return results.length === 1 ? results[0] : v.outputs(...results);
    }
    if (from[0] !== 'sos' && to[0] !== 'sos') {
      const { analogAt } = call.run;
      const result = analogResults(call, filterFrom(call, from.length === 3), to.length === 3);
      call.run.analogAt = analogAt;
      return result;
    }
    for (const part of v.tracedFrom(v.NONE, call.inputs).trace?.parts ?? []) part.design.isReplaced = true;
    return call.designed(designs.contentOf(call.given.at, values), ...roles);
  });
}

const TRANSFORMS = { lp2lp, lp2hp, lp2bp, lp2bs };

export function analogFunctions(): FunctionTable {
  const table: FunctionTable = {};
  for (const [name, method] of Object.entries({
    buttap: 'butter',
    cheb1ap: 'cheby1',
    cheb2ap: 'cheby2',
    ellipap: 'ellip',
  } as const)) {
    const limits = LIMIT_NAMES[method];
    table[name] = entry(['N', ...limits].join(' '), (call) =>
      analogResults(
        call,
        prototypeOf(
          method,
          call.number('N'),
          limits.map((limit) => call.number(limit)),
        ),
        true,
      ),
    );
  }
  table.besselap = entry('N norm', (call) =>
    analogResults(call, besselap(call.number('N'), call.choice('norm', BESSEL_NORMS, 'phase')), true),
  );
  for (const [name, transform] of Object.entries(TRANSFORMS)) {
    for (const asRoots of [false, true])
      table[asRoots ? `${name}_zpk` : name] = entry(`${asRoots ? 'z p k' : 'b a'} wo bw`, (call) =>
        analogResults(
          call,
          transform(filterFrom(call, asRoots), call.number('wo', 1), call.number('bw', 1)),
          asRoots,
        ),
      );
  }
  return table;
}

export function bilinearFunction(asRoots: boolean): FunctionEntry {
  return design(`${asRoots ? 'z p k' : 'b a'} fs`, (call) =>
    digitized(call, asRoots, { sampleRate: call.number('fs', 1) }),
  );
}
