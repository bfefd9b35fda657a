import { exactOf } from '../../src-shared/filter/design-arithmetic.ts';
import type { Filter } from '../../src-shared/filter/filter.ts';
import { coefficientsOf, type DesignResult } from '../../src-shared/filter/result.ts';
import { toWord } from '../../src-shared/filter/rounding.ts';
import { describeFilter, separateStagesOf } from '../../src-shared/filter/stages.ts';
import { formatNumber } from '../kit/numbers.ts';

/** How the coefficients of sections are written in fixed point. Taps have a column for each. */
export type Notation = 'decimal' | 'integer' | 'hexadecimal';

/** The table of one stage. Cells are formatted on demand, because there may be 100,000 rows. */
export interface StageTable {
  caption: string;
  kind: 'taps' | 'sections';
  /** The first is the heading of the row names. */
  columns: string[];
  rowCount: number;
  /** The row's name, then its cells. Sections show at most `digits` significant digits. */
  row(index: number, digits: number): string[];
}

function namedTaps(filter: Filter): { name: string; value: number }[] {
  const { b = [], bImag, a = [] } = coefficientsOf(filter);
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

/** A table for each stage, with the rounded coefficients where there are any. */
export function tablesOf(result: DesignResult, notation: Notation): StageTable[] {
  const exactStages = separateStagesOf(exactOf(result));
  const { rounding } = result.report;
  const bits = rounding?.bits;
  const maxDigits = rounding ? (bits ? 15 : 9) : 17;
  return separateStagesOf(result).map(({ name, filter, arithmetic, source }, index): StageTable => {
    const fractionLength =
      rounding?.fractionalBits ?? (arithmetic.kind === 'fixed' ? arithmetic.fractionalBits : undefined);
    const fixed = bits !== undefined &&
      fractionLength !== undefined && {
        integer: (value: number) => String(toWord(value, fractionLength)).replace('-', '−'),
        hexadecimal: (value: number) => hexadecimal(toWord(value, fractionLength), bits),
      };
    const caption = `${(source ?? index) + 1}. ${name}: ${describeFilter(filter)}${fixed ? `, fraction length ${fractionLength}` : ''}`;
    if (filter.kind === 'sos') {
      const cell = (value: number, digits: number): string =>
        fixed && notation !== 'decimal'
          ? fixed[notation](value)
          : formatNumber(value, Math.min(digits, maxDigits));
      return {
        caption,
        kind: 'sections',
        // The leading 1 of the denominator is not stored.
        columns: ['Section', 'b0', 'b1', 'b2', 'a1', 'a2'],
        rowCount: filter.sos.length,
        row: (row, digits) => [
          String(row + 1),
          ...filter.sos[row].toSpliced(3, 1).map((value) => cell(value, digits)),
        ],
      };
    }
    const taps = namedTaps(filter);
    // Sections are scaled before they are rounded, so only taps can be compared one by one.
    const before = rounding && namedTaps(exactStages[index].filter);
    return {
      caption,
      kind: 'taps',
      columns: [
        'Coefficient',
        'Value',
        ...(fixed ? ['Integer', 'Hexadecimal'] : []),
        ...(before ? ['Rounding error'] : []),
      ],
      rowCount: taps.length,
      row(row) {
        const { name: label, value } = taps[row];
        return [
          label,
          formatNumber(value, maxDigits),
          ...(fixed ? [fixed.integer(value), fixed.hexadecimal(value)] : []),
          ...(before ? [formatNumber(value - before[row].value, 3)] : []),
        ];
      },
    };
  });
}

function filterText(filter: Filter, suffix: string): string {
  const { b = [], bImag, a, sos } = coefficientsOf(filter);
  if (sos) return `sos${suffix} = [\n${sos.map((section) => `  ${section.join(' ')}`).join(';\n')}\n];\n`;
  const taps = bImag
    ? b.map((re, index) => `${re}${bImag[index] < 0 ? '-' : '+'}${Math.abs(bImag[index])}i`)
    : b;
  return `b${suffix} = [${taps.join(' ')}];\n${a ? `a${suffix} = [${a.join(' ')}];\n` : ''}`;
}

/** As MATLAB code. The variables of a cascade end in the number of their stage. */
export function coefficientText(result: DesignResult): string {
  const stages = separateStagesOf(result);
  return stages
    .map(({ filter }, index) => filterText(filter, stages.length > 1 ? String(index + 1) : ''))
    .join('');
}

/** The word's two's complement. */
export function hexadecimal(word: number, bits: number): string {
  return BigInt.asUintN(bits, BigInt(word))
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits / 4), '0');
}
