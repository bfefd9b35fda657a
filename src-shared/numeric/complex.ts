export interface Complex {
  re: number;
  im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function polar(radius: number, angle: number): Complex {
  return { re: radius * Math.cos(angle), im: radius * Math.sin(angle) };
}

export function add(x: Complex, y: Complex): Complex {
  return { re: x.re + y.re, im: x.im + y.im };
}

export function subtract(x: Complex, y: Complex): Complex {
  return { re: x.re - y.re, im: x.im - y.im };
}

export function multiply(x: Complex, y: Complex): Complex {
  return { re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re };
}

export function scale(x: Complex, factor: number): Complex {
  return { re: x.re * factor, im: x.im * factor };
}

/** Smith's method, which does not overflow on the way. */
export function divide(x: Complex, y: Complex): Complex {
  if (Math.abs(y.re) >= Math.abs(y.im)) {
    const ratio = y.im / y.re;
    const size = y.re + y.im * ratio;
    return { re: (x.re + x.im * ratio) / size, im: (x.im - x.re * ratio) / size };
  }
  const ratio = y.re / y.im;
  const size = y.re * ratio + y.im;
  return { re: (x.re * ratio + x.im) / size, im: (x.im * ratio - x.re) / size };
}

export function conjugate(x: Complex): Complex {
  return { re: x.re, im: -x.im };
}

export function magnitude(x: Complex): number {
  const square = x.re * x.re + x.im * x.im;
  // Math.hypot is several times slower, and needed only where the square leaves the range.
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(x.re, x.im);
}

export function angle(x: Complex): number {
  return Math.atan2(x.im, x.re);
}

/** The root with a non-negative real part. */
export function squareRoot(x: Complex): Complex {
  const larger = Math.sqrt((magnitude(x) + Math.abs(x.re)) / 2);
  if (larger === 0) return complex(0);
  const smaller = Math.abs(x.im) / (2 * larger);
  const sign = x.im < 0 ? -1 : 1;
  return x.re >= 0 ? { re: larger, im: sign * smaller } : { re: smaller, im: sign * larger };
}
