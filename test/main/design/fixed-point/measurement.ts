/** A measurement that shares no code with the product: polynomials in 1/z, summed term by term on a dense grid. */

function size(coefficients, frequency) {
  let [re, im] = [0, 0];
  for (let k = 0; k < coefficients.length; k++) {
    re += coefficients[k] * Math.cos(Math.PI * frequency * k);
    im += coefficients[k] * Math.sin(Math.PI * frequency * k);
  }
  return Math.hypot(re, im);
}

export function levelAt({ sos, b }, frequency) {
  const gain = sos
    ? sos.reduce(
        (product, row) => (product * size(row.slice(0, 3), frequency)) / size(row.slice(3), frequency),
        1,
      )
    : size(b, frequency);
  return 20 * Math.log10(gain);
}

/** The lowest and the highest level in dB. */
export function levelsIn(filter, low, high, steps = 1000) {
  const levels = Array.from({ length: steps + 1 }, (_, k) =>
    levelAt(filter, low + ((high - low) * k) / steps),
  );
  return [Math.min(...levels), Math.max(...levels)];
}

/** The bands `[low, high, 'pass' | 'stop', dB]` that a filter misses. FIR ripple lies around 0 dB, and IIR ripple below. */
export function missedBands(filter, bands) {
  return bands.filter(([low, high, kind, limit]) => {
    const [lowest, highest] = levelsIn(filter, low, high);
    if (kind === 'stop') return !(highest <= -limit + 1e-4);
    const top = filter.sos ? 0 : 20 * Math.log10(2 / (1 + 10 ** (-limit / 20)));
    return !(highest <= top + 1e-4 && lowest >= top - limit - 1e-4);
  });
}

export const lowpassBands = (pass, stop, ripple, attenuation) => [
  [0, pass, 'pass', ripple],
  [stop, 1, 'stop', attenuation],
];

export const lowpass = (response, pass, stop, ripple, attenuation, designMethod?) => ({
  response,
  passbandFrequency: pass,
  stopbandFrequency: stop,
  passbandRipple: ripple,
  stopbandAttenuation: attenuation,
  ...(designMethod && { designMethod }),
});
