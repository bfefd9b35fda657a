/** Tells an equalizer's settings and frequency responses from other text, by its first lines. */
import { isEqualizerText } from '../coefficients/formats/equalizer-signature.ts';

/** The start of a text that is enough to tell. */
export const TEXT_KIND_LENGTH = 8192;

const MIN_ROWS = 4;
/** Without a heading, this many rows must be spaced logarithmically. */
const MIN_UNNAMED_ROWS = 8;
const FREQUENCY_HEADING = /^[\s*#%;"']*(?:fr[eé]?[qc]|k?hz\b|f\s*[([/]\s*k?hz)/i;
/** The first of at least two numbers. A comma is a decimal point where another separator follows. */
const FIRST_NUMBER =
  /^\s*"?(\d+,\d+(?="?[ \t]*[;\t ])|\d*\.?\d+(?:e[+-]?\d+)?)"?(?: ?k?hz)?[\s,;]+"?[-+−(]?\.?\d/i;

/** Whether the middle value lies near the geometric mean of the ends, and far from their arithmetic mean. */
function isLogarithmic(values: number[]): boolean {
  const middle = (values.length - 1) >> 1;
  const [first, last] = [values[0], values[2 * middle]];
  const geometric = Math.sqrt(first * last);
  const arithmetic = (first + last) / 2;
  return (
    first > 0 && last > 1.5 * first && Math.abs(values[middle] - geometric) < (arithmetic - geometric) / 4
  );
}

/** `bands` for the filters of Equalizer APO, REW or AutoEq, and `curve` for levels over frequency. */
export function textKindOf(text: string): 'bands' | 'curve' | undefined {
  const head = text.slice(0, TEXT_KIND_LENGTH);
  if (isEqualizerText(head))
    return /^\s*GraphicEQ\s*:/im.test(head) && !/^\s*Filter/im.test(head) ? 'curve' : 'bands';
  // The last line may have been cut short.
  const lines = head.split(/[\r\n]+/).slice(0, text.length < TEXT_KIND_LENGTH ? undefined : -1);
  const values = lines.flatMap((line) => FIRST_NUMBER.exec(line)?.[1].replace(',', '.') ?? []).map(Number);
  // From 1000 on, a separator of thousands may hide that the values rise.
  const end = values.findIndex((value, index) => index >= MIN_UNNAMED_ROWS && value > 500);
  const frequencies = end < 0 ? values : values.slice(0, end);
  const rises = frequencies.every((value, index) => index === 0 || value > frequencies[index - 1]);
  if (!rises || frequencies.length < MIN_ROWS) return undefined;
  const isNamed = lines.some((line) => FREQUENCY_HEADING.test(line) && !/[:=]\s*\d/.test(line));
  return isNamed || (frequencies.length >= MIN_UNNAMED_ROWS && isLogarithmic(frequencies))
    ? 'curve'
    : undefined;
}
