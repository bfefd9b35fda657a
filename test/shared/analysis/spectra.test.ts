import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fft, realFft } from '../../../src-shared/numeric/fft.ts';
import { centeredPart } from '../../../src-shared/numeric/oversampled.ts';

const value = fc.double({ min: -1, max: 1, noNaN: true });
const sumOf = (values, term) => values.reduce((sum, x, n) => sum + x * term(n), 0);

test.each([2, 4, 8, 32, 64])('the FFTs of length %i equal the definition', (size) => {
  const x = Float64Array.from({ length: size }, (_, n) => Math.sin(n * n + 1));
  const whole = { re: x.slice(), im: new Float64Array(size) };
  fft(whole.re, whole.im);
  for (const [{ re, im }, advance] of [
    [whole, 0],
    [realFft(x), 0],
    [realFft(x, 0.5), 0.5],
  ])
    re.forEach((real, k) => {
      const angle = (n) => (-2 * Math.PI * k * (n - advance)) / size;
      expect(real).toBeCloseTo(
        sumOf(x, (n) => Math.cos(angle(n))),
        11,
      );
      expect(im[k]).toBeCloseTo(
        sumOf(x, (n) => Math.sin(angle(n))),
        11,
      );
    });
});

test('each part of the centered spectrum equals its sum, at any frequency', () => {
  const frequency = fc.oneof(
    fc.double({ min: -5, max: 5, noNaN: true }),
    fc.constantFrom(0, 1, -1, 2, 0.999),
  );
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 40 }), frequency, (taps, f) => {
      const angle = (n) => Math.PI * f * ((taps.length - 1) / 2 - n);
      expect(centeredPart(taps, 're')(f)).toBeCloseTo(
        sumOf(taps, (n) => Math.cos(angle(n))),
        11,
      );
      expect(centeredPart(taps, 'im')(f)).toBeCloseTo(
        sumOf(taps, (n) => Math.sin(angle(n))),
        11,
      );
    }),
    { numRuns: 300 },
  );
});
