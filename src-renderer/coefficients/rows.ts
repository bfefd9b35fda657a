import type { Coefficients } from '../../src-shared/filter/result.ts';

export interface CoefficientRow {
  name: string;
  value: number;
}

const SECTION_NAMES = ['b0', 'b1', 'b2', 'a0', 'a1', 'a2'];

/** Every stored coefficient. The leading 1 of a section's denominator is not stored. */
export function rowsOf({ b = [], bImag, a = [], sos }: Coefficients): CoefficientRow[] {
  if (sos) {
    return sos.flatMap((section, index) =>
      section
        .map((value, place) => ({ name: `Section ${index + 1}: ${SECTION_NAMES[place]}`, value }))
        .toSpliced(3, 1),
    );
  }
  const taps = b.flatMap((value, index) =>
    bImag
      ? [
          { name: `b[${index}] real`, value },
          { name: `b[${index}] imag`, value: bImag[index] },
        ]
      : [{ name: `b[${index}]`, value }],
  );
  return [...taps, ...a.map((value, index) => ({ name: `a[${index}]`, value }))];
}

/** In a form that MATLAB runs and the import reads. */
export function coefficientText({ b = [], bImag, a, sos }: Coefficients): string {
  if (sos) return `sos = [\n${sos.map((section) => `  ${section.join(' ')}`).join(';\n')}\n];\n`;
  const taps = bImag
    ? b.map((re, index) => `${re}${bImag[index] < 0 ? '-' : '+'}${Math.abs(bImag[index])}i`)
    : b;
  return `b = [${taps.join(' ')}];\n${a ? `a = [${a.join(' ')}];\n` : ''}`;
}

/** The word's two's complement. */
export function hexadecimal(word: number, bits: number): string {
  return BigInt.asUintN(bits, BigInt(word))
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits / 4), '0');
}
