/** Functions that apply or plot a filter. They show which coefficients are a filter, and whether it has zero phase. */
import { add, complex, multiply } from '../../../numeric/complex.ts';
import { isOne, RANKS, type Design, type RoleValues, type Use } from '../evaluator/designs.ts';
import { counting, transposed } from '../values/arrays.ts';
import * as v from '../values/value.ts';
import { entry, forEachName, type Call, type FunctionEntry, type FunctionTable } from './call.ts';

const TAPS_NAME = /^(?:\w+\.)?(?:[bhw]\d?(?:_|$)|hn|hd|.*(?:taps|kern|win|coef|ones|fir|weights|box))/i;

function argumentText({ given, run }: Call, position: number): string {
  const start = given.node?.arguments[position]?.value.at;
  return start === undefined ? '' : (/^[\w.]+/.exec(run.source.slice(start, start + 60))?.[0] ?? '');
}

export function use(call: Call, values: RoleValues, manner: Use = {}): v.Value {
  const name = argumentText(call, 0);
  if (values.sos?.trace?.isExact && values.g && !values.g.trace) {
    const note = `${call.given.name} applies these sections with a gain of the script's own, which the design does not include.`;
    addNote(call.run.designs.matching({ sos: values.sos }), note);
    return use(call, { sos: values.sos }, manner);
  }
  call.run.designs.use(
    call.given.at,
    /^[a-z][\w.]*$/i.test(name) && !name.includes('ones') ? name : call.given.name,
    values,
    manner,
  );
  if (values.sos && !values.g && !manner.isViewed) noteUnusedGain(call, values.sos);
  return call.signal();
}

/** After `[sos, g] = zp2sos(…)`, the sections alone lack the gain. */
export function noteUnusedGain(call: Call, sos: v.Value): void {
  const note = `The design includes the gain g, which ${call.given.name} does not apply to these sections. The script is assumed to multiply by it.`;
  const designs = call.run.designs.matching({ sos });
  addNote(
    designs.filter(({ parts }) => parts.some(({ role }) => role === 'g')),
    note,
  );
}

function addNote(designs: Design[], note: string): void {
  for (const design of designs)
    if (!design.content.notes?.includes(note))
      design.content = { ...design.content, notes: [...(design.content.notes ?? []), note] };
}

/** The filter that the first arguments are: an object, sections, or `b` and `a`. */
function filterIn([first, second]: v.Value[], hasSecond: boolean): RoleValues {
  if (!first) throw new v.ValueError('the filter is missing.');
  if (first.type === 'record' && first.kind === 'Arma')
    return { b: first.fields.get('b'), a: first.fields.get('a') };
  const role = first.trace?.isExact ? first.trace.parts[0].role : undefined;
  if (role === 'filter') return { filter: first };
  if (role === 'sos')
    return { sos: first, g: hasSecond && (second.trace?.isExact || !isOne(second)) ? second : undefined };
  if (first.type === 'numbers' && first.shape[1] === 6)
    return { sos: first, g: hasSecond ? second : undefined };
  return { b: first, a: hasSecond ? second : undefined };
}

function applying(manner: Use): FunctionEntry {
  return entry(
    '...',
    (call) => {
      const values = [
        ...call.named.filter(([name]) => name === 'filt').map(([, value]) => value),
        ...call.rest,
      ];
      values.splice(1, 0, ...call.named.filter(([name]) => name === 'a').map(([, value]) => value));
      return use(
        call,
        filterIn(values, values.length + Number(call.named.some(([name]) => name === 'x')) > 2),
        manner,
      );
    },
    'use',
  );
}

const VIEWING = entry(
  '...',
  (call) => {
    const [first, second] = call.rest;
    if (
      !first ||
      (first.type === 'numbers' && first.window) ||
      (call.run.analogAt !== undefined && !first.trace)
    )
      return call.signal();
    // Alone after the taps, a large number counts frequencies.
    const isCount =
      second?.type === 'text' ||
      (second?.type === 'numbers' &&
        (second.re.length === 0 || (second.re.length === 1 && second.re[0] > 1)));
    const values = filterIn(call.rest, !isCount && first.type !== 'record');
    return use(
      call,
      { ...values, g: undefined },
      {
        isViewed: true,
        rank:
          first.trace || (first.type === 'numbers' && first.re.length <= 1024)
            ? RANKS.certain
            : RANKS.possible,
      },
    );
  },
  'use',
);

function lengthOf(value: v.Value): number {
  return value.type === 'unknown' ? Infinity : v.numbersOf(value).re.length;
}

function convolved(call: Call, x: v.Numbers, y: v.Numbers): v.Numbers {
  v.checkedLength(Math.ceil((x.re.length * y.re.length) / 16));
  call.run.step(call.given.at, (x.re.length * y.re.length) / 64);
  const sums = counting(x.re.length + y.re.length - 1).map(() => complex(0));
  const second = v.itemsOf(y);
  v.itemsOf(x).forEach((p, i) => second.forEach((q, j) => (sums[i + j] = add(sums[i + j], multiply(p, q)))));
  return (x.re.length > y.re.length ? x : y).shape.length === 2
    ? transposed(v.complexArray(sums))
    : v.complexArray(sums);
}

/** A convolution either filters a signal or multiplies two polynomials. */
export const CONVOLUTION = entry(
  'u|a|in1|input v|in2|weights mode|shape ...',
  (call) => {
    const sides = [call.value('u'), call.value('v')];
    const designed = sides.filter(({ trace }) => trace?.isExact);
    const isSignal = (side: v.Value, taps: v.Value): boolean =>
      !side.trace?.isExact && (side.type === 'unknown' || lengthOf(side) >= Math.max(16, 2 * lengthOf(taps)));
    if (designed.length === 1 && !call.run.designs.host) return use(call, { b: designed[0] });
    const hints = sides.map((side, k) =>
      side.trace?.isExact
        ? 4
        : Number(TAPS_NAME.test(argumentText(call, k))) * 2 +
          Number(side.type !== 'unknown' && lengthOf(side) <= 64),
    );
    const [taps, other] = hints[0] > hints[1] ? sides : sides.toReversed();
    const hint = Math.max(...hints);
    if (
      hints[0] !== hints[1] &&
      isSignal(other, taps) &&
      (hint > 1 || (other.type === 'unknown' && other.isDirect))
    ) {
      const name = argumentText(call, sides.indexOf(taps));
      call.run.designs.use(
        call.given.at,
        /^[a-z]\w*$/i.test(name) && name !== 'ones' ? name : call.given.name,
        { b: taps },
        { rank: hint > 1 ? RANKS.certain : RANKS.possible },
      );
      return call.signal();
    }
    const isFull = !call.has('mode') || call.text('mode') === 'full';
    const product = call.run.guarded(call.given.at, sides, () =>
      isFull ? convolved(call, call.array('u'), call.array('v')) : call.signal(),
    );
    return v.tracedFrom(product, sides, true);
  },
  'use',
);

export const MATLAB_APPLYING: FunctionTable = {
  filter: applying({}),
  filtfilt: applying({ isZeroPhase: true }),
  fftfilt: entry('b ...', (call) => use(call, filterIn([call.value('b')], false)), 'use'),
  ...forEachName('sosfilt sosfiltfilt', (name) =>
    entry(
      'sos ...',
      (call) => use(call, { sos: call.value('sos') }, { isZeroPhase: name !== 'sosfilt' }),
      'use',
    ),
  ),
  ...forEachName('freqz fvtool filterAnalyzer impz grpdelay phasez stepz', () => VIEWING),
  zplane: entry('...', (call) => call.signal(), 'size'),
  conv: CONVOLUTION,
};

/** In R, `filter` may also be that of `stats`, which takes the signal first, or that of `dplyr`. */
export const R_APPLYING: FunctionTable = {
  ...MATLAB_APPLYING,
  filter: entry(
    '...',
    (call) => {
      const [first, second = call.named.find(([name]) => name === 'filter')?.[1]] = call.rest;
      if (first?.type !== 'unknown' || first.trace?.isExact) return MATLAB_APPLYING.filter.run(call);
      const isRecursive = call.inputs.some((value) => value.type === 'text' && value.text.startsWith('r'));
      if (second?.type !== 'numbers' || second.kind === 'logical') return call.signal();
      const values = isRecursive
        ? { b: v.scalar(1), a: v.vector([1, ...second.re.map((value) => -value)]) }
        : { b: second };
      call.run.designs.use(call.given.at, 'filter', values, {});
      return call.signal();
    },
    'use',
  ),
  ...forEachName('Arma Ma', () =>
    entry('b a', (call) =>
      v.record(
        [
          ['b', call.value('b')],
          ['a', call.optional('a') ?? v.scalar(1)],
        ],
        'Arma',
      ),
    ),
  ),
};
