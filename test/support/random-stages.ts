import { resultOfStages } from '../../src-shared/coefficients/import.ts';
import { cicStructure, movingAverageTaps } from '../../src-shared/filter/cic.ts';
import { stagesOf } from '../../src-shared/filter/stages.ts';

/** A design from stored stages, of which only the fields that matter need be given. */
export function designOf(...stages) {
  return resultOfStages(
    stagesOf({ stages: stages.map((stage) => ({ name: 'Stage', b: [1], period: 1, ...stage })) }),
    null,
  );
}

export function cicStage(order, differentialDelay, { up = 1, down = 1 }) {
  const b = movingAverageTaps(up * down * differentialDelay, order).map((tap) => up * tap);
  return { b, up, down, cic: cicStructure(order, differentialDelay, { up, down }) };
}

/** One to three stages of any kind, with gains from far below 1 to far above, and poles up to a radius of 0.99. */
export function randomDesign(random) {
  const pick = (values) => values[Math.floor(random() * values.length)];
  const list = (length, item) => Array.from({ length }, item);
  const section = () => {
    const [radius, angle] = [1 - 10 ** (-2 * random()), Math.PI * random() ** 2];
    const b = list(3, () => (2 * random() - 1) * Math.sqrt(1 - radius));
    return [...b, 1, -2 * radius * Math.cos(angle), radius ** 2];
  };
  const stage = () => {
    const rates = pick([{}, {}, {}, { up: 2 }, { down: 3 }, { up: 3, down: 2 }, { up: 2, down: 4 }]);
    const kind = pick(['taps', 'taps', 'sections', 'sections', 'cic']);
    if (kind === 'cic')
      return cicStage(pick([1, 2, 4]), pick([1, 2]), pick([{ up: 3 }, { down: 2 }, { down: 5 }]));
    if (kind === 'sections') return { sos: list(pick([1, 2, 3]), section), ...rates };
    const scale = pick([0.01, 0.3, 1, 6]);
    return {
      b: list(pick([1, 4, 15]), (_, k) => (k > 0 && random() < 0.3 ? 0 : scale * (2 * random() - 1))),
      ...rates,
    };
  };
  return designOf(...list(pick([1, 1, 2, 3]), stage));
}

/** The definition of the stages. `round` is applied to each product and sum. */
export function runExactly(stages, input, round = (value) => value) {
  const run = (x, b, a) => {
    const y = [];
    x.forEach((_, n) => {
      let sum = 0;
      for (let k = 0; k < b.length && k <= n; k++) sum = round(sum + round(b[k] * x[n - k]));
      for (let k = 1; k < a.length && k <= n; k++) sum = round(sum - round(a[k] * y[n - k]));
      y.push(sum);
    });
    return y;
  };
  return stages.reduce((x, { filter, up, down }) => {
    const stuffed = up > 1 ? x.flatMap((value) => [value, ...Array(up - 1).fill(0)]) : x;
    const y = filter.sos
      ? filter.sos.reduce((v, row) => run(v, row.slice(0, 3), row.slice(3)), stuffed)
      : run(stuffed, filter.b, [1]);
    return y.filter((_, n) => n % down === 0);
  }, input);
}

/**
 * The signs of the input of this length that drives some output furthest, and that output's Σ|h|. The stages repeat
 * with the product of their decimation factors, so that many impulse responses give the weight of every input.
 */
export function worstCase(stages, length) {
  const [up, down] = ['up', 'down'].map((factor) =>
    stages.reduce((product, stage) => product * stage[factor], 1),
  );
  const responses = Array.from({ length: down }, (_, at) =>
    runExactly(
      stages,
      Array.from({ length }, (_, n) => (n === at ? 1 : 0)),
    ),
  );
  const outputs = responses[0].length;
  const rows = Array.from({ length: up }, (_, back) =>
    Array.from(
      { length },
      (_, n) => responses[n % down][outputs - 1 - back - up * Math.floor(n / down)] ?? 0,
    ),
  );
  const gains = rows.map((row) => row.reduce((sum, weight) => sum + Math.abs(weight), 0));
  const gain = Math.max(...gains);
  return { gain, signs: rows[gains.indexOf(gain)].map(Math.sign) };
}
