/**
 * Barycentric Lagrange interpolation, in its second form. The polynomial with values yᵢ at n nodes xᵢ is
 *
 *   P(x) = Σ (wᵢ yᵢ / (x − xᵢ)) / Σ (wᵢ / (x − xᵢ)),    wᵢ = 1 / Π (xᵢ − xⱼ) over j ≠ i.
 *
 * A common factor of the weights cancels. The weights cost O(n²), and each value O(n).
 */

import { Workspace } from '../../../kernels/workspace.ts';

/** The points for each call of a kernel. V8 changes to its optimized code only between calls. */
const POINTS_PER_CALL = 64;
/** A node outside [0, 4] with a weight of 0, which makes their number even. */
const PADDING_TERM = [8, 0, 0];

/**
 * x = 4 sin²(ω/2) = 2 − 2 cos ω. The interval [0, 4] has logarithmic capacity 1, which keeps products of
 * differences in range, and the sine keeps its relative accuracy near DC.
 */
export function nodeOf(frequency: number): number {
  return 4 * Math.sin((Math.PI * frequency) / 2) ** 2;
}

/** 1 / product of (node i - node j), up to a common factor. */
export function barycentricWeights(nodes: Float64Array): Float64Array {
  const { length } = nodes;
  return Workspace.duringSync((workspace) => {
    // The products would leave the range of a double, so their exponents are kept apart.
    const [stored, mantissas, exponents] = workspace.planes(3, length + 1);
    stored.set(nodes);
    for (let first = 0; first < length; first += POINTS_PER_CALL) {
      const last = Math.min(length, first + POINTS_PER_CALL);
      workspace.kernels.nodeProducts(
        stored.byteOffset,
        length,
        first,
        last,
        mantissas.byteOffset,
        exponents.byteOffset,
      );
    }
    const minExponent = exponents.subarray(0, length).reduce((a, b) => Math.min(a, b));
    return nodes.map((_, i) => 2 ** (minExponent - exponents[i]) / mantissas[i]);
  });
}

/** The polynomial through the values at the nodes, at each of the points. */
export function interpolate(
  points: Float64Array,
  nodes: Float64Array,
  weights: Float64Array,
  values: Float64Array,
): Float64Array {
  return Workspace.duringSync((workspace) => {
    const terms = workspace.floats(3 * (nodes.length + 1));
    for (let j = 0; j < nodes.length; j++) {
      terms[3 * j] = nodes[j];
      terms[3 * j + 1] = weights[j];
      terms[3 * j + 2] = values[j];
    }
    terms.set(PADDING_TERM, 3 * nodes.length);
    const results = workspace.floats(points.length + 1);
    results.set(points);
    for (let first = 0; first < points.length; first += POINTS_PER_CALL)
      workspace.kernels.barycentricValues(
        terms.byteOffset,
        2 * Math.ceil(nodes.length / 2),
        results.byteOffset + 8 * first,
        Math.min(POINTS_PER_CALL, points.length - first),
      );
    return points.map((x, k) =>
      Number.isFinite(results[k]) ? results[k] : (values[nodes.indexOf(x)] ?? NaN),
    );
  });
}
