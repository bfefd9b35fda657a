/** The definition of a datapath, evaluated literally in BigInt. It shares no code with the product. */
function converter(counter) {
  return (sum, from, { bits, fractionalBits }) => {
    const shift = BigInt(from - fractionalBits);
    const rounded = shift > 0n ? (sum + (1n << (shift - 1n))) >> shift : sum << -shift;
    const limit = 1n << BigInt(bits - 1);
    if (rounded >= -limit && rounded < limit) return rounded;
    counter.overflows++;
    return rounded < 0n ? -limit : limit - 1n;
  };
}

function convolved(taps, x) {
  return x.map((_, n) => taps.reduce((sum, tap, k) => (k <= n && x[n - k] ? sum + tap * x[n - k] : sum), 0n));
}

function runStage(stage, input, convert) {
  const { up, down, coefficient, state, output } = stage;
  const decimated = (values) => values.filter((_, n) => n % down === 0);
  let x = input.flatMap((value) => [value, ...new Array(up - 1).fill(0n)]);
  if (stage.kind === 'sections') {
    x = x.map((value) => convert(value, stage.input.fractionalBits, state));
    for (const [b0, b1, b2, a1, a2] of stage.sections.map((section) => section.map(BigInt))) {
      const y = [];
      convolved([b0, b1, b2], x).forEach((forward, n) => {
        const sum = forward - a1 * (y[n - 1] ?? 0n) - a2 * (y[n - 2] ?? 0n);
        y.push(convert(sum, state.fractionalBits + coefficient.fractionalBits, state));
      });
      x = y;
    }
    return decimated(x).map((value) => convert(value, state.fractionalBits, output));
  }
  if (stage.kind === 'cic') {
    const ones = new Array(up * down * stage.differentialDelay).fill(1n);
    for (let pass = 0; pass < stage.order; pass++) x = convolved(ones, x);
  }
  const sums = convolved((stage.kind === 'cic' ? [stage.gain] : stage.taps).map(BigInt), x);
  const fractionalBits = stage.input.fractionalBits + coefficient.fractionalBits;
  return decimated(sums).map((sum) => convert(sum, fractionalBits, output));
}

/** Real integer samples in, and the integer outputs with the number of saturations. */
export function runDatapath(datapath, samples) {
  const counter = { overflows: 0 };
  const convert = converter(counter);
  const output = datapath.reduce((x, stage) => runStage(stage, x, convert), Array.from(samples, BigInt));
  return { output: output.map(Number), overflows: counter.overflows };
}
