/** `designfilt` and the design functions that a specification describes directly, in MATLAB, Octave and R. */
import type { Spec } from '../../../specification.ts';
import { DESIGN_CALLS, type DesignCallName } from '../../call/design-calls.ts';
import type { Content, Role } from '../evaluator/designs.ts';
import * as v from '../values/value.ts';
import { design, forEachName, type Call, type FunctionTable } from './call.ts';

/** A design as a stage of a cascade, of which it is then only a part. */
export function stageOf(call: Call, value: v.Value): unknown {
  const [found, other] = value.trace?.isExact ? call.run.designs.matching({ filter: value }) : [];
  if (!found || other || 'failure' in found.content) return undefined;
  found.isReplaced = true;
  return 'spec' in found.content ? call.run.catalog.stageSpecFrom(found.content) : found.content.coefficients;
}

/** A window that was made for this order is kept by name, so that it follows when the order is edited. */
function specOf(name: DesignCallName, call: Call): Spec {
  const isCascade =
    name === 'designfilt' && call.rest[0]?.type === 'text' && /^cascade$/i.test(call.rest[0].text);
  const origins = new Map<unknown, v.Value>();
  const convert = (value: v.Value): unknown => {
    // As null, NaN would be taken for an argument left out, and get its default.
    const json = v.toJson(value, isCascade ? (item) => stageOf(call, item) : undefined) ?? NaN;
    origins.set(json, value);
    return json;
  };
  const named = call.named.filter(([key]) => key !== 'output');
  const written = DESIGN_CALLS[name]({
    positional: call.rest.map(convert),
    named: named.map(([key, value]) => [key, convert(value)]),
  });
  const spec = call.run.catalog.withCanonicalNames(written);
  const origin = origins.get(spec.window);
  const fits = origin?.type === 'numbers' && origin.window && origin.re.length - 1 === spec.filterOrder;
  const { name: language, isStated } = call.run.language;
  const isSampled =
    (name === 'fir1' && isStated) || (language === 'octave' && ['fir1', 'fir2'].includes(name));
  return {
    ...(isSampled && { response: name, dialect: 'octave' }),
    ...spec,
    ...(fits && { window: origin.window }),
  };
}

export const R_FIR1_NOTE =
  "These are Octave's taps, with a gain of 1 at DC or at the Nyquist frequency. R's fir1 has that gain in the middle of the first passband, so its taps can differ by a constant factor.";

/** Where Octave's signal package, or R's, gives a call another meaning than MATLAB. */
function inDialect(name: string, spec: Spec, { run }: Call): Content {
  const isOctave = run.language.name === 'octave';
  const isR = run.syntax === 'r' && (run.language.isStated || run.source.includes('signal::'));
  const changes: Record<string, unknown> = {};
  const notes: string[] = [];
  if (isOctave && name === 'firls' && typeof spec.filterOrder === 'number' && spec.filterOrder % 2 === 1) {
    changes.filterOrder = spec.filterOrder + 1;
    notes.push(`The order is ${spec.filterOrder + 1}, because Octave's firls raises an odd order by one.`);
  }
  if ((isOctave || isR) && name === 'remez' && spec.filterType === 'differentiator') {
    changes.amplitudes = [spec.amplitudes].flat().map((amplitude) => 0 - Number(amplitude));
    notes.push(
      `The amplitudes are negated, because the differentiator of Octave's remez has the opposite sign of MATLAB's.${isR ? " R's is assumed to be Octave's." : ''}`,
    );
  }
  if (run.syntax === 'r' && name === 'fir1') {
    const cutoffCount = [spec.cutoffFrequency].flat().length;
    if (cutoffCount > 1 && spec.filterType === undefined) {
      if (isR) changes.filterType = 'DC-1';
      notes.push(
        `Without a type, R's fir1 starts with a passband, and MATLAB's with a stopband. This is ${isR ? "R's" : "MATLAB's"}. Give the type, such as "pass" or "stop".`,
      );
    }
    const isBandpass = cutoffCount > 1 && /^(?:(?:band)?pass|DC-0)$/i.test(String(spec.filterType));
    if (run.language.isStated && !isBandpass && spec.scalePassband !== false) notes.push(R_FIR1_NOTE);
  }
  return {
    spec: { ...spec, ...changes },
    isNormalized: name !== 'designfilt',
    ...(notes.length > 0 && { notes }),
  };
}

/** An IIR design in the form that the script asks for. */
function iirResults(call: Call, content: Content): v.Value {
  if (call.run.syntax === 'r') {
    const form = call.named.find(([key]) => key === 'output')?.[1];
    if (form && !/^(?:arma|ba)$/i.test(v.textOf(form))) return call.designed(content, 'filter');
    const [b, a] = v.childrenOf(call.designed(content, 'b', 'a'));
    return v.record(
      [
        ['b', b],
        ['a', a],
      ],
      'Arma',
    );
  }
  if (call.given.outputs > 3)
    throw new v.ValueError('the state-space form is not supported. Take [b, a] or [z, p, k].');
  const isCascaded = call.rest.some((value) => value.type === 'text' && /^ctf$/i.test(value.text));
  const roles: Role[] = isCascaded
    ? ['filter', 'g', 'k']
    : call.given.outputs === 3
      ? ['z', 'p', 'k']
      : ['b', 'a'];
  return call.designed(content, ...roles);
}

export const DESIGN_CALL_FUNCTIONS: FunctionTable = forEachName(Object.keys(DESIGN_CALLS).join(' '), (name) =>
  design('...', (call) => {
    const content = inDialect(name, specOf(name as DesignCallName, call), call);
    if (name === 'designfilt') return call.designed(content, 'filter');
    if (!/^(?:fir|remez)/.test(name)) return iirResults(call, content);
    if (call.given.outputs < 2) return call.designed(content, 'b');
    return /^fir[12]/.test(name)
      ? call.designed(content, 'b', 'a')
      : v.outputs(call.designed(content, 'b'), call.signal(), call.signal());
  }),
);
