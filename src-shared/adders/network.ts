/** Given the odd multiples of an adder graph: which of them can be left out, and the wiring with the least depth. */
import type { Adder } from './graph.ts';
import { IntegerMap } from './integer-map.ts';
import { adderFor, type AOperation } from './a-operation.ts';

/** A value and the two that it is made from, by their indices. */
interface Connection {
  made: number;
  first: number;
  second: number;
}

export class Network {
  private readonly values: number[];
  /** For each value, every way in which it is an operand. */
  private readonly uses: Connection[][];
  private readonly isOmitted: boolean[];

  /** `values` start with 1. */
  constructor(values: number[], operation: AOperation) {
    this.values = values;
    this.uses = values.map(() => []);
    this.isOmitted = values.map(() => false);
    const indices = new IntegerMap();
    values.forEach((value, index) => indices.set(value, index));
    for (let first = 0; first < values.length; first++)
      for (let second = 0; second <= first; second++)
        for (let k = operation.combine(values[first], values[second]); k-- > 0;) {
          const made = indices.get(operation.values[k]);
          if (made === 0 || made === first || made === second) continue;
          const connection = { made, first, second };
          this.uses[first].push(connection);
          if (second !== first) this.uses[second].push(connection);
        }
  }

  /** Leaves a value out if all the others can still be made, and says whether it did. */
  omit(value: number): boolean {
    const index = this.values.indexOf(value);
    this.isOmitted[index] = true;
    const others = this.isOmitted.filter((isOmitted) => !isOmitted).length - 1;
    return (this.isOmitted[index] = this.wiring().length === others);
  }

  /** The most adders on any path. */
  depth(): number {
    return this.wiring().at(-1)?.depth ?? 0;
  }

  adders(): Adder[] {
    const { values } = this;
    return this.wiring().map(({ connection: { made, first, second }, depth }) => ({
      ...adderFor(values[made], values[first], values[second]),
      depth,
    }));
  }

  /** Breadth-first search from 1. A connection is taken when its later operand is visited, so each depth is the least. */
  private wiring(): { connection: Connection; depth: number }[] {
    const wiring: { connection: Connection; depth: number }[] = [];
    const isVisited = this.values.map(() => false);
    const isMade = [...this.isOmitted];
    for (let next = -1; next < wiring.length; next++) {
      const [index, depth] = next < 0 ? [0, 0] : [wiring[next].connection.made, wiring[next].depth];
      isVisited[index] = true;
      for (const connection of this.uses[index]) {
        if (isMade[connection.made] || !isVisited[connection.first] || !isVisited[connection.second])
          continue;
        isMade[connection.made] = true;
        wiring.push({ connection, depth: depth + 1 });
      }
    }
    return wiring;
  }
}
