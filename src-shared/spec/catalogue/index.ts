import { DIFFERENTIATOR, HILBERT } from './antisymmetric.ts';
import { ARBITRARY_MAGNITUDE_FIR } from './arbitrary-fir.ts';
import { BASIC_FIR, INVERSE_SINC } from './basic-fir.ts';
import { BASIC_IIR } from './basic-iir.ts';
import type { ResponseEntry } from './entry.ts';
import { FUNCTIONS } from './functions.ts';

/** Every response. Validation, repairs, forms, help and the reference page all come from this table. */
export const RESPONSES: ResponseEntry[] = [
  ...BASIC_FIR,
  ...BASIC_IIR,
  DIFFERENTIATOR,
  HILBERT,
  ...INVERSE_SINC,
  ARBITRARY_MAGNITUDE_FIR,
  ...FUNCTIONS,
];

export function findResponse(name: string): ResponseEntry | undefined {
  return RESPONSES.find((response) => response.name === name.toLowerCase());
}
