/** Runs a circuit's description clock by clock, so that hardware is tested without an HDL simulator. */
const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '==': (a, b) => BigInt(a === b),
  '<': (a, b) => BigInt(a < b),
  '>': (a, b) => BigInt(a > b),
  '&&': (a, b) => a & b,
  '||': (a, b) => a | b,
};

const fitted = ({ type, bits }, value) => (type === 'signed' ? BigInt.asIntN : BigInt.asUintN)(bits, value);

/** Returns a function that applies the inputs, returns the outputs before the clock edge, and makes the edge. */
export function circuitSimulator({ blocks, ready, output }) {
  const declarations = blocks.flatMap((block) => block.declarations);
  const [wires, lines] = ['wire', 'delayLine'].map((kind) =>
    declarations.filter((item) => item.kind === kind),
  );
  const statements = blocks.flatMap((block) => block.process());
  const values = new Map();
  const read = (node) => {
    if (node.kind === 'literal') return node.value;
    // Before the reset, a table may be read out of its range.
    if (node.index) return values.get(node.name)[read(node.index)] ?? -1n;
    if (node.name) return values.get(node.name);
    if (node.operand)
      return node.kind === 'negate' ? -read(node.operand) : read(node.operand) << BigInt(node.count);
    return OPERATORS[node.kind](read(node.left), read(node.right));
  };
  for (const { kind, signal, length, value, values: entries } of declarations) {
    // All ones at power-up, so that a missing reset shows.
    const unknown = fitted(signal, -1n);
    values.set(
      signal.name,
      kind === 'constant'
        ? read(value)
        : (entries?.map(read) ?? (length ? new Array(length).fill(unknown) : unknown)),
    );
  }

  const execute = (item, writes) => {
    if (item.kind === 'case')
      return item.branches[read(item.selector)] && execute(item.branches[read(item.selector)], writes);
    if (item.kind === 'if')
      return (read(item.condition) ? item.then : item.otherwise).forEach((next) => execute(next, writes));
    const { target } = item;
    writes.push([target.name, fitted(target, read(item.value)), target.index && read(target.index)]);
  };
  return (inputs) => {
    for (const [name, value] of Object.entries(inputs)) values.set(name, BigInt(value));
    for (const { signal, value } of wires) values.set(signal.name, fitted(signal, read(value)));
    const outputs = { ready: read(ready) === 1n, data: read(output.valid) ? read(output.data) : undefined };
    const writes = [];
    for (const statement of statements) execute(statement, writes);
    for (const { signal, valid, data } of lines) {
      const line = values.get(signal.name);
      if (inputs.rst) writes.push([signal.name, line.map(() => 0n)]);
      else if (read(valid)) writes.push([signal.name, [fitted(signal, read(data)), ...line.slice(0, -1)]]);
    }
    for (const [name, value, index] of writes)
      if (index === undefined) values.set(name, value);
      else values.get(name)[index] = value;
    return outputs;
  };
}
