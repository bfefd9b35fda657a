import type { OptionFix, Warning } from '../../../src-shared/errors.ts';
import { formatList, formatNumber } from '../../../src-shared/format.ts';
import { fix } from '../../../src-shared/signal/fixes.ts';
import type { Tally } from '../stages/bit-true/series.ts';

/** An input that leaves this many bits of the word unused is worth scaling up. */
const MIN_UNUSED_BITS = 4;

/** A power of two moves the binary point and changes no bit. */
function fullScaleFix(peak: number, purpose: string): OptionFix {
  const fullScale = 2 ** Math.ceil(Math.log2(peak));
  return fix(`Take ${formatNumber(fullScale, 10)} as full scale, ${purpose}`, { fullScale });
}

const samples = (count: number): string => `${count} ${count === 1 ? 'sample' : 'samples'}`;

/** What a run in fixed point did to the levels of a signal. `safeInput` is a fraction of full scale. */
export function levelWarnings(
  tally: Tally,
  dataBits: number,
  fullScale: number,
  safeInput: number,
): Warning[] {
  const { input, internal, output, rounded, peak } = tally;
  const level = formatNumber(peak, 4);
  const safeFixes =
    safeInput > 0 && peak > 0 ? [fullScaleFix(peak / safeInput, 'at which nothing can overflow')] : [];
  const tightFix = fullScaleFix(peak, 'which just holds the input');
  const fitting = [
    ...safeFixes,
    ...(safeFixes[0]?.options.fullScale === tightFix.options.fullScale ? [] : [tightFix]),
  ];
  const warnings: Warning[] = [];
  if (input > 0) {
    const message = `The input reaches ${level}, and full scale is ${formatNumber(fullScale, 10)}, so ${samples(input)} saturated before filtering. State the full scale of the signal.`;
    warnings.push({ code: 'input-overflow', message, fixes: fitting });
  } else if (internal + output > 0) {
    const places = [
      internal > 0 && `${samples(internal)} inside the filter`,
      output > 0 && `${samples(output)} at the output`,
    ];
    const proof =
      safeInput > 0 ? ` No input of up to ${formatNumber(safeInput, 3)} of full scale overflows.` : '';
    const message = `Fixed point overflowed: ${formatList(
      places.filter((place) => place !== false),
      'and',
    )}.${proof}`;
    warnings.push({ code: 'fixed-point-overflow', message, fixes: safeFixes });
  }
  if (rounded > 0 && input === 0) {
    const steps = (peak / fullScale) * 2 ** (dataBits - 1);
    const isLow = peak * 2 ** MIN_UNUSED_BITS < fullScale * (safeInput || 1);
    const message = `The input was rounded to ${dataBits}-bit samples, which changed ${samples(rounded)}.`;
    warnings.push(
      isLow
        ? {
            code: 'input-low',
            message: `${message} Its peak of ${level} is only ${formatNumber(steps, 3)} steps. State the full scale of the signal.`,
            fixes: fitting,
          }
        : { code: 'input-rounded', message },
    );
  }
  return warnings;
}
