export interface Rule {
  nodes: number[];
  weights: number[];
}

/** The Gauss-Legendre rule on 0 to 1, by Newton's method on the Legendre recurrence. */
export function gaussLegendre(count: number): Rule {
  const rule: Rule = { nodes: [], weights: [] };
  for (let index = 0; index < count; index++) {
    let x = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [before, value] = [1, x];
      for (let k = 2; k <= count; k++)
        [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes.push((1 - x) / 2);
    rule.weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}
