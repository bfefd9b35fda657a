import type { Fields } from '../fields.ts';
import { readBiquads, readNumberedTaps } from './biquads.ts';
import { readCSource } from './c-source.ts';
import { readCoe } from './coe.ts';
import { readFcf } from './fcf.ts';
import { checkStructure, rateChangeWarnings } from './filter-info.ts';
import { readRewImpulse, readTimedImpulse } from './impulse-text.ts';

/** Each takes text with Unix line ends, and returns `undefined` unless the text has its format's signature. */
const READERS = [
  readCoe,
  readFcf,
  readBiquads,
  readNumberedTaps,
  readRewImpulse,
  readTimedImpulse,
  readCSource,
];

/** Reads the coefficient files of other tools. `undefined` for any other text. */
export function readKnownFormat(given: string): Fields | undefined {
  const text = given
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ')
    .replaceAll('\u2212', '-');
  checkStructure(text);
  for (const read of READERS) {
    const fields = read(text);
    if (fields) return { ...fields, warnings: [...fields.warnings, ...rateChangeWarnings(text)] };
  }
  return undefined;
}
