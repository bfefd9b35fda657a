const HUGE = 2 ** 200;
/** Factors multiplied between two checks of the range. None is below 1e-16, so a run cannot underflow. */
const RUN = 48;

/** 4 sin^2(w/2), in which a linear-phase response is a polynomial. Products of its differences stay near 1. */
export function nodeOf(frequency: number): number {
  return 4 * Math.sin((Math.PI * frequency) / 2) ** 2;
}

/** Multiplies (x - node) for the nodes from `start` to before `end` into `product`: a mantissa and a power of HUGE. */
function multiplyDistances(
  x: number,
  nodes: Float64Array,
  start: number,
  end: number,
  product: Float64Array,
): void {
  let mantissa = product[0];
  for (let from = start; from < end; from += RUN) {
    const to = Math.min(end, from + RUN);
    // Four chains, because each multiplication waits for the one before it.
    let a = 1;
    let b = 1;
    let c = 1;
    let d = 1;
    let j = from;
    for (; j + 3 < to; j += 4) {
      a *= x - nodes[j];
      b *= x - nodes[j + 1];
      c *= x - nodes[j + 2];
      d *= x - nodes[j + 3];
    }
    for (; j < to; j++) a *= x - nodes[j];
    mantissa = rescale(
      rescale(rescale(rescale(mantissa * a, product) * b, product) * c, product) * d,
      product,
    );
  }
  product[0] = mantissa;
}

function rescale(mantissa: number, product: Float64Array): number {
  for (; Math.abs(mantissa) < 1 / HUGE && mantissa !== 0; product[1]--) mantissa *= HUGE;
  for (; Math.abs(mantissa) > HUGE; product[1]++) mantissa /= HUGE;
  return mantissa;
}

/** 1 / product of (node i - node j), up to a common factor. */
export function barycentricWeights(nodes: Float64Array): Float64Array {
  const weights = new Float64Array(nodes.length);
  const powers = new Int32Array(nodes.length);
  const product = new Float64Array(2);
  for (let i = 0; i < nodes.length; i++) {
    product[0] = 1;
    product[1] = 0;
    multiplyDistances(nodes[i], nodes, 0, i, product);
    multiplyDistances(nodes[i], nodes, i + 1, nodes.length, product);
    weights[i] = 1 / product[0];
    powers[i] = product[1];
  }
  const least = powers.reduce((a, b) => Math.min(a, b));
  return weights.map((weight, i) => weight * HUGE ** (least - powers[i]));
}

/** The polynomial through the values at the nodes, at x. */
export function interpolate(
  x: number,
  nodes: Float64Array,
  weights: Float64Array,
  values: Float64Array,
): number {
  let above = 0;
  let below = 0;
  let j = 0;
  // Two terms share one division, the slowest step.
  for (; j + 1 < nodes.length; j += 2) {
    const first = x - nodes[j];
    const second = x - nodes[j + 1];
    const inverse = 1 / (first * second);
    const firstShare = weights[j] * second * inverse;
    const secondShare = weights[j + 1] * first * inverse;
    above += firstShare * values[j] + secondShare * values[j + 1];
    below += firstShare + secondShare;
  }
  if (j < nodes.length) {
    above += (weights[j] * values[j]) / (x - nodes[j]);
    below += weights[j] / (x - nodes[j]);
  }
  const value = above / below;
  return Number.isFinite(value) ? value : (values[nodes.indexOf(x)] ?? NaN);
}
