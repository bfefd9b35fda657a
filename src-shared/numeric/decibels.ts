/** Stands in for the level of an exact zero, which JSON cannot hold. */
export const FLOOR_DB = -400;

export function toDecibels(gain: number): number {
  return Math.max(FLOOR_DB, 20 * Math.log10(gain));
}

export function fromDecibels(level: number): number {
  return 10 ** (level / 20);
}

/** The deviation d for which gains from 1 - d to 1 + d span `ripple` dB. */
export function rippleToDeviation(ripple: number): number {
  return Math.tanh((ripple * Math.LN10) / 40);
}

export function deviationToRipple(deviation: number): number {
  return deviation < 1 ? (40 / Math.LN10) * Math.atanh(deviation) : -FLOOR_DB;
}
