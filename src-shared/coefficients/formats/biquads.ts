/** miniDSP's text formats, which REW also writes. */
import { placeIn } from '../../errors.ts';
import { complex } from '../../numeric/complex.ts';
import { badCoefficients, type Fields } from '../fields.ts';
import { readCommentFields, withoutComments } from '../text.ts';

const NUMBER = String.raw`[+-]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:e[+-]?\d+)?(?![\w.])`;
const BIQUAD_TOKEN = new RegExp(
  String.raw`(biquad ?\d+):?|([ab][012])[ \t]*=[ \t]*(${NUMBER})|[^\s,;]+`,
  'gi',
);
const TAP_TOKEN = new RegExp(String.raw`b(\d+)[ \t]*=[ \t]*(${NUMBER})|[^\s,;]+`, 'gi');
const NAMES = ['b0', 'b1', 'b2', 'a0', 'a1', 'a2'];
const UNUSED = [1, 0, 0, 1, 0, 0];

function toNumber(text: string): number {
  return Number(text.replace(',', '.'));
}

/** `biquad1,` and then `b0=` to `a2=`. The device adds its feedback terms, so a1 and a2 are negated. */
export function readBiquads(source: string): Fields | undefined {
  if (!/^[ \t]*biquad ?\d+[\s,;:]+[ab][012][ \t]*=/im.test(source)) return undefined;
  const text = withoutComments(source);
  const biquads: { label: string; at: number; values: Map<string, number> }[] = [];
  for (const { 0: token, 1: label, 2: name, 3: value, index } of text.matchAll(BIQUAD_TOKEN)) {
    const values = biquads.at(-1)?.values;
    if (label) biquads.push({ label, at: index, values: new Map() });
    else if (values && name && !values.has(name.toLowerCase()))
      values.set(name.toLowerCase(), toNumber(value));
    // Words before the first biquad are a title.
    else if (values || name)
      throw badCoefficients(
        `"${token.slice(0, 30)}" does not belong here. A biquad has b0, b1, b2, a1 and a2, once each.`,
        placeIn(text, index),
      );
  }
  const labels = new Set<string>();
  const sections = biquads.map(({ label, at, values }) => {
    if (labels.has(label))
      throw badCoefficients(`${label} is given twice. Keep the biquads of one channel.`, placeIn(text, at));
    labels.add(label);
    return NAMES.map((name) => {
      const value = values.get(name) ?? (name === 'a0' ? 1 : undefined);
      if (value === undefined) throw badCoefficients(`${label} has no ${name}. Add it.`, placeIn(text, at));
      return name === 'a1' || name === 'a2' ? 0 - value : value;
    });
  });
  const used = sections.filter((section) => section.some((value, index) => value !== UNUSED[index]));
  const fields: Fields = {
    values: { sos: (used.length > 0 ? used.flat() : UNUSED).map((value) => complex(value)) },
    warnings: [],
  };
  readCommentFields(fields, source);
  return fields;
}

/** An FIR filter as `b0 = 0.1,` to `bN = ...`, and nothing else. */
export function readNumberedTaps(source: string): Fields | undefined {
  if (!/^[ \t]*b0[ \t]*=/im.test(source)) return undefined;
  const b = [];
  for (const [, index, value] of withoutComments(source).matchAll(TAP_TOKEN)) {
    if (Number(index) !== b.length) return undefined;
    b.push(complex(toNumber(value)));
  }
  return b.length > 0 ? { values: { b }, warnings: [] } : undefined;
}
