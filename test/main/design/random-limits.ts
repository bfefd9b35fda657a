import fc from 'fast-check';

const GAINS = { lowpass: [1, 0], highpass: [0, 1], bandpass: [0, 1, 0], bandstop: [1, 0, 1] };
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);

/** Edges and limits of a basic shape: as arguments, and as [low, high, gain, dB] bands. */
export const randomLimits = fc
  .record({
    shape: fc.constantFrom(...Object.keys(GAINS)),
    starts: fc.tuple(between(0.05, 0.3), between(0.5, 0.8)),
    width: between(0.04, 0.125),
    ripples: fc.array(fc.constantFrom(0.01, 0.1, 0.5, 2), { minLength: 3, maxLength: 3 }),
    attenuations: fc.array(fc.integer({ min: 25, max: 90 }), { minLength: 3, maxLength: 3 }),
  })
  .map(({ shape, starts, width, ripples, attenuations }) => {
    const gains = GAINS[shape];
    const used = gains.length === 3 ? starts : [starts[attenuations[2] % 2]];
    const edges = [0, ...used.flatMap((start) => [start, start + width]), 1];
    const bands = gains.map((gain, i) => [
      edges[2 * i],
      edges[2 * i + 1],
      gain,
      (gain ? ripples : attenuations)[i],
    ]);
    const limits = {};
    bands.forEach(([low, high, gain, limit], i) => {
      const digit = (index) => (gains.length === 3 ? String(index) : '');
      const kind = gain ? 'passband' : 'stopband';
      if (low > 0) limits[`${kind}Frequency${digit(i)}`] = low;
      if (high < 1) limits[`${kind}Frequency${digit(i + 1)}`] = high;
      limits[`${kind}${gain ? 'Ripple' : 'Attenuation'}${i === 1 ? '' : digit(i / 2 + 1)}`] = limit;
    });
    return { shape, limits, bands };
  });
