import { toWord } from '../../../src-shared/filter/rounding.ts';
import type { ExportStage } from '../model.ts';
import { floatText } from '../text.ts';

/** Nine digits tell any two float32 values apart. */
function float32Text(value: number): string {
  return `${floatText(Number(Math.fround(value).toPrecision(9)))}f`;
}

/** Writes a coefficient as a C constant of the stage's type. */
export function literalWriter({ arithmetic }: ExportStage): (value: number) => string {
  if (arithmetic.kind === 'fixed') return (value) => String(toWord(value, arithmetic.fractionalBits));
  return arithmetic.kind === 'float32' ? float32Text : floatText;
}
