/**
 * A cascaded integrator-comb (CIC) filter of order N, rate change R and differential delay D:
 *
 *   H(z) = ((1 − z^(−RD)) / (1 − z⁻¹))^N,
 *
 * which is N moving sums of length RD in series. Its gain at DC is (RD)^N.
 */

/** How a stage's taps are built from integrators and combs. R is the stage's `up` or `down`. */
export interface CicStructure {
  order: number;
  differentialDelay: number;
  /** Bits beyond the input's width that each of the 2N registers needs, in the order of the signal. */
  registerGrowth: number[];
}

/** `count` moving averages of `length` samples in series, with a gain of 1. */
export function movingAverageTaps(length: number, count: number): number[] {
  let taps = [1];
  for (let pass = 0; pass < count; pass++) {
    const next = new Array<number>(taps.length + length - 1);
    // The rising half is mirrored, because a running sum loses the small values of the falling half.
    for (let k = 0, sum = 0; 2 * k < next.length; k++) {
      sum += (taps[k] ?? 0) - (k >= length ? taps[k - length] : 0);
      next[k] = next[next.length - 1 - k] = sum;
    }
    taps = next;
  }
  return taps.map((tap) => tap / length ** count);
}

/**
 * Every register of a decimator holds the whole gain, so that two's-complement overflow cancels. Register j of an
 * interpolator has a gain of 2^j among the combs and of 2^(2N − j) (RD)^(j − N) / R among the integrators (Hogenauer).
 */
export function cicStructure(
  order: number,
  differentialDelay: number,
  { up, down }: { up: number; down: number },
): CicStructure {
  const lengthBits = Math.log2(up * down * differentialDelay);
  const growth = (j: number): number => {
    if (up === 1) return order * lengthBits;
    return j <= order ? j : 2 * order - j + (j - order) * lengthBits - Math.log2(up);
  };
  const registerGrowth = Array.from({ length: 2 * order }, (_, k) => Math.ceil(growth(k + 1) - 1e-9));
  return { order, differentialDelay, registerGrowth };
}

/** Whether these are still the structure's taps, with this gain at DC. Rounded or edited ones are not. */
export function hasCicTaps(
  { order, differentialDelay }: CicStructure,
  taps: number[],
  { up, down }: { up: number; down: number },
  gain = up,
): boolean {
  const length = up * down * differentialDelay;
  if (length < 2 || taps.length !== order * (length - 1) + 1) return false;
  return movingAverageTaps(length, order).every(
    (tap, k) => Math.abs(gain * tap - taps[k]) <= 1e-13 * gain * tap,
  );
}
