/** The fewest signed powers of two that add up to an integer: its canonical signed digits. */
export function signedDigits(integer: number): number {
  let count = 0;
  for (let rest = Math.abs(integer); rest >= 1; rest /= 2) {
    if (rest % 2 === 0) continue;
    rest += rest % 4 === 3 ? 1 : -1;
    count++;
  }
  return count;
}
