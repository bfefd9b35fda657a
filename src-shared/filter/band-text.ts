import { formatAmount, formatNumber } from '../format.ts';
import type { BandReport } from './result.ts';

function amount(value: number | null, unit: string, digits: number): string {
  return value === null ? '-' : formatAmount(value, unit, digits);
}

/** A row of the verdict's table: band, range, figure, wanted, reached and margin. */
export function bandCells({ name, low, high, figure, unit, wanted, reached, margin }: BandReport): string[] {
  const edges = [...new Set([low, high])].flatMap((edge) => (edge === undefined ? [] : formatNumber(edge)));
  return [
    name,
    edges.join(' to '),
    figure,
    ...[wanted, reached, margin].map((value) => amount(value, unit, 5)),
  ];
}

/** "Stopband attenuation 58.2 dB (limit 60 dB, missed)". */
export function describeBand({ name, figure, reached, wanted, unit, met }: BandReport): string {
  const isNearMiss = met === false && wanted !== null && Math.abs(reached - wanted) < 1e-3 * Math.abs(wanted);
  const digits = isNearMiss ? 8 : 4;
  const limit =
    wanted === null || met === null ? '' : ` (limit ${amount(wanted, unit, digits)}${met ? '' : ', missed'})`;
  return `${name} ${figure} ${amount(reached, unit, digits)}${limit}`;
}
