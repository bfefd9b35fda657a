import { add, complex, divide, multiply, scale, type Complex } from './complex.ts';

/** An elliptic modulus k with its complement sqrt(1 - k^2), because either may be too near 1 to give the other. */
export interface Modulus {
  k: number;
  complement: number;
}

export function modulus(k: number): Modulus {
  return { k, complement: Math.sqrt((1 - k) * (1 + k)) };
}

/** The descending Landen moduli, which fall to zero quadratically. */
function landen({ k, complement }: Modulus): number[] {
  const moduli: number[] = [];
  while (k > 1e-40 && moduli.length < 60) {
    k = (k / (1 + complement)) ** 2;
    complement = (2 * Math.sqrt(complement)) / (1 + complement);
    moduli.push(k);
  }
  return moduli;
}

function quarterPeriod(m: Modulus): number {
  return landen(m).reduce((product, k) => product * (1 + k), Math.PI / 2);
}

/** K'/K. An elliptic filter's order is this ratio for its discrimination over that for its selectivity. */
export function periodRatio(m: Modulus): number {
  return quarterPeriod({ k: m.complement, complement: m.k }) / quarterPeriod(m);
}

/** The modulus with a given K'/K, from the product in the nome. */
export function modulusOfRatio(ratio: number): Modulus {
  if (ratio < 1) {
    const { k, complement } = modulusOfRatio(1 / ratio);
    return { k: complement, complement: k };
  }
  const nome = Math.exp(-Math.PI * ratio);
  let k = 4 * Math.exp((-Math.PI * ratio) / 2);
  for (let m = 1; m <= 8; m++) k *= ((1 + nome ** (2 * m)) / (1 + nome ** (2 * m - 1))) ** 4;
  return modulus(k);
}

/** cd(u K, k), with u in quarter periods. */
export function jacobiCd(u: Complex, m: Modulus): Complex {
  const { re, im } = scale(u, Math.PI / 2);
  const cosine = complex(Math.cos(re) * Math.cosh(im), -Math.sin(re) * Math.sinh(im));
  return landen(m).reduceRight(
    (w, k) => divide(scale(w, 1 + k), add(complex(1), scale(multiply(w, w), k))),
    cosine,
  );
}

/** The v for which sn(j v K, k) = j x. */
export function inverseImaginarySn(x: number, m: Modulus): number {
  let previous = m.k;
  for (const k of landen(m)) {
    x = (2 * x) / ((1 + k) * (1 + Math.hypot(1, previous * x)));
    previous = k;
  }
  return (2 / Math.PI) * Math.asinh(x);
}
