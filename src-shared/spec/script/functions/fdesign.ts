/** MATLAB's `fdesign` with `design`, and the filter objects in the files that Filter Designer generates. */
import type { RoleValues } from '../evaluator/designs.ts';
import * as v from '../values/value.ts';
import { design, entry, forEachName, refused, unsupported, type Call, type FunctionTable } from './call.ts';
import { stageOf } from './design-calls.ts';
import { namedPairs } from './mathematics.ts';
import { MULTIRATE_OBJECTS } from './multirate.ts';
import { normalized } from './specs.ts';

const TERMS: Record<string, string> = {
  n: 'filterOrder',
  nb: 'numeratorOrder',
  na: 'denominatorOrder',
  fp: 'passbandFrequency',
  fst: 'stopbandFrequency',
  fc: 'cutoffFrequency',
  f3db: 'halfPowerFrequency',
  ap: 'passbandRipple',
  ast: 'stopbandAttenuation',
  f0: 'centerFrequency',
  q: 'qualityFactor',
  bw: 'bandwidth',
  tw: 'transitionWidth',
  bwp: 'passbandWidth',
  bwst: 'stopbandWidth',
};
const DEFAULT_TERMS: Record<string, string> = {
  lowpass: 'Fp,Fst,Ap,Ast',
  highpass: 'Fst,Fp,Ast,Ap',
  bandpass: 'Fst1,Fp1,Fp2,Fst2,Ast1,Ap,Ast2',
  bandstop: 'Fp1,Fst1,Fst2,Fp2,Ap1,Ast,Ap2',
  notch: 'N,F0,Q',
  peak: 'N,F0,Q',
  hilbert: 'N,TW',
};
const IIR_METHODS = ['butter', 'cheby1', 'cheby2', 'ellip'];
const FIR_METHODS: Record<string, string> = {
  equiripple: 'equiripple',
  kaiserwin: 'kaiserwin',
  window: 'window',
  firls: 'ls',
  fircls: 'cls',
  maxflat: 'maxflat',
  ifir: 'ifir',
};

function specification({ rest }: Call, shape: string): v.Value {
  const values = [...rest];
  const terms = (values[0]?.type === 'text' ? v.textOf(values.shift()) : DEFAULT_TERMS[shape])
    .toLowerCase()
    .replace(/\s/g, '')
    .split(',');
  if (values.at(-1)?.type === 'text' && v.textOf(values.pop()).toLowerCase() !== 'db')
    unsupported('a magnitude unit other than dB');
  if (values.length < terms.length || values.length > terms.length + 1)
    throw new v.ValueError(`this specification takes ${terms.length} values, and then the sample rate.`);
  const names = terms.map((term) => {
    const [stem, digit] = Object.hasOwn(TERMS, term) ? [term, ''] : [term.slice(0, -1), term.slice(-1)];
    return Object.hasOwn(TERMS, stem) ? TERMS[stem] + digit : unsupported(`the term ${term} of fdesign`);
  });
  return v.record(
    [
      ['shape', v.text(shape)],
      ...values.map((value, k): [string, v.Value] => [names[k] ?? 'sampleRate', value]),
    ],
    'fdesign',
  );
}

/** The method of `design` when none is named, and whether MATLAB's manual states it. */
function defaultMethod(names: string[]): { method: string; isDocumented: boolean } {
  const has = (start: string): boolean => names.some((name) => name.startsWith(start));
  const [hasRipple, hasAttenuation] = [has('passbandRipple'), has('stopbandAttenuation')];
  if (has('centerFrequency') || has('halfPower')) {
    const method = IIR_METHODS[Number(hasRipple) + 2 * Number(hasAttenuation)];
    return { method, isDocumented: false };
  }
  if (has('cutoffFrequency')) return { method: hasRipple ? 'equiripple' : 'window', isDocumented: true };
  if (has('transitionWidth') || (has('passbandFrequency') && has('stopbandFrequency')))
    return { method: 'equiripple', isDocumented: true };
  const method = hasRipple === hasAttenuation ? 'equiripple' : hasRipple ? 'cheby1' : 'cheby2';
  return { method, isDocumented: false };
}

function designFrom(call: Call, given?: string): v.Value {
  const object = call.rest.shift();
  if (object?.type !== 'record' || object.kind !== 'fdesign') {
    if (object) call.rest.unshift(object);
    throw object?.type === 'unknown' ? v.NOT_KNOWN : new v.ValueError('design takes the result of fdesign.');
  }
  const failure = v.unknownFrom([object]);
  if (failure) return call.designed({ failure }, 'filter');
  const { shape, ...fields } = v.toJson(object) as Record<string, unknown>;
  const named = given ?? (call.rest.length % 2 === 1 ? v.textOf(call.rest.shift()).toLowerCase() : undefined);
  const { method, isDocumented } = named
    ? { method: named, isDocumented: true }
    : defaultMethod(Object.keys(fields));
  if (!IIR_METHODS.includes(method) && !Object.hasOwn(FIR_METHODS, method))
    unsupported(`the method '${method}'`);
  const options = namedPairs(call).flatMap(([name, value]) => {
    if (/^(?:SystemObject|FilterStructure|SOSScale\w+)$/i.test(name)) return [];
    return [
      [
        name
          .replace(/^Wpass/i, 'passbandWeight')
          .replace(/^Wstop/i, 'stopbandWeight')
          .replace(/^MinPhase$/i, 'phaseConstraint'),
        /^MinPhase$/i.test(name) ? (v.isTrue(value) ? 'minimum' : 'linear') : v.toJson(value),
      ],
    ];
  });
  const response = `${String(shape)}${IIR_METHODS.includes(method) ? 'iir' : 'fir'}`;
  const spec = call.run.catalog.withCanonicalNames({
    response,
    ...fields,
    designMethod: FIR_METHODS[method] ?? method,
    ...Object.fromEntries(options),
  });
  const notes = isDocumented
    ? []
    : [`design names no method, so '${method}' is assumed. Name the method to be sure.`];
  return call.designed(normalized(spec, ...notes), 'filter');
}

/** A filter object is the design whose coefficients it is given. */
function filterObject(call: Call, values: RoleValues): v.Value {
  const { designs } = call.run;
  const found = designs.matching(values);
  const [own] = found;
  const sources =
    found.length === 1
      ? found
      : (v.tracedFrom(v.NONE, call.inputs).trace?.parts.map((part) => part.design) ?? []);
  for (const source of sources) source.isReplaced = true;
  if (found.length === 1) return designs.add(own.at, own.name, own.content, ['filter'])[0];
  return call.designed(designs.contentOf(call.given.at, values), 'filter');
}

export const FDESIGN: FunctionTable = forEachName(Object.keys(DEFAULT_TERMS).join(' '), (shape) =>
  entry('...', (call) => specification(call, shape)),
);

export const DFILT: FunctionTable = {
  ...forEachName('dffir dffirt dfsymfir', () =>
    design('b', (call) => filterObject(call, { b: call.value('b') })),
  ),
  ...forEachName('df1 df2 df1t df2t', () =>
    design('b a', (call) => {
      const a = call.value('a');
      // The design divides the numerator by it, and the object's Numerator property does not.
      if (a.type === 'numbers' && a.re.length === 1 && a.re[0] !== 1)
        unsupported('A dfilt object whose denominator is one number other than 1');
      return filterObject(call, { b: call.value('b'), a });
    }),
  ),
  ...forEachName('df1sos df2sos df1tsos df2tsos', () =>
    design('sos g', (call) => filterObject(call, { sos: call.value('sos'), g: call.optional('g') })),
  ),
  cascade: design('...', (call) =>
    call.designed(
      normalized({
        response: 'cascade',
        stages: call.rest.map((stage) => stageOf(call, stage) ?? v.toJson(stage)),
      }),
      'filter',
    ),
  ),
  ...refused('parallel'),
};

export const SYSTEM_OBJECTS: FunctionTable = {
  FIRFilter: design('...', (call) => {
    const b =
      call.rest.length === 1 ? call.rest[0] : namedPairs(call).find(([name]) => name === 'Numerator')?.[1];
    return b ? filterObject(call, { b }) : unsupported('dsp.FIRFilter without a Numerator');
  }),
  ...MULTIRATE_OBJECTS,
  ...refused('LowpassFilter HighpassFilter BiquadFilter SOSFilter IIRFilter NotchPeakFilter'),
};

export const DESIGN_FROM_OBJECT = design('...', (call) => designFrom(call));

/** `butter`, `cheby1`, `cheby2` and `ellip` take an `fdesign` object too. */
export function designByMethod(call: Call, method: string): v.Value | undefined {
  return call.rest[0]?.type === 'record' ? designFrom(call, method) : undefined;
}
