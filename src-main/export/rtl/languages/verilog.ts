/**
 * Prints a circuit as Verilog-2001. The language extends every operand to the width of the widest, or of the target,
 * and an expression is either all signed or all unsigned, so it needs no casts.
 */
import {
  assign,
  inputPort,
  when,
  type Block,
  type Declaration,
  type Module,
  type Statement,
} from '../circuit/circuit.ts';
import { BIT, bitLength, bitsFor, ZERO, type Expression, type Signal } from '../circuit/expression.ts';
import { fitsInteger, indented, wrappedComment } from './text.ts';

export function verilogNumber(value: bigint): string {
  if (fitsInteger(value)) return String(value);
  const magnitude = value < 0n ? -value : value;
  return `${value < 0n ? '-' : ''}${bitLength(magnitude) + 1}'sd${magnitude}`;
}

function operand(expression: Expression): string {
  return 'left' in expression || 'operand' in expression ? `(${print(expression)})` : print(expression);
}

function print(expression: Expression): string {
  switch (expression.kind) {
    case 'signal':
    case 'port':
      return expression.name;
    case 'element':
      return `${expression.name}[${print(expression.index)}]`;
    case 'lookup':
      return `${expression.name}(${print(expression.index)})`;
    case 'literal':
      return expression.type === 'bit' ? `1'b${expression.value}` : verilogNumber(expression.value);
    case 'negate':
      return `-${operand(expression.operand)}`;
    case 'shift':
      return `${operand(expression.operand)} ${expression.count > 0 ? '<<<' : '>>>'} ${Math.abs(expression.count)}`;
    default:
      return `${operand(expression.left)} ${expression.kind} ${operand(expression.right)}`;
  }
}

/** An assignment stays on the line of its condition. Anything else gets `begin` and `end`. */
function clause(head: string, body: Statement[]): string[] {
  const lines = body.flatMap(statement);
  return body.length === 1 && body[0].kind === 'assign'
    ? [`${head} ${lines[0]}`]
    : [`${head} begin`, ...indented(lines), 'end'];
}

function statement(item: Statement): string[] {
  if (item.kind === 'assign') return [`${print(item.target)} <= ${print(item.value)};`];
  if (item.kind === 'case') {
    const branches = item.branches.flatMap((branch, index) => clause(`${index}:`, [branch]));
    return [`case (${print(item.selector)})`, ...indented([...branches, 'default: ;']), 'endcase'];
  }
  const { condition, then, otherwise } = item;
  const lines = clause(`if (${print(condition)})`, then);
  if (otherwise.length === 0) return lines;
  const isChain = otherwise.length === 1 && otherwise[0].kind === 'if';
  const [first, ...rest] = isChain ? statement(otherwise[0]) : clause('', otherwise);
  const join = lines.at(-1) === 'end' ? `${lines.pop()} else` : 'else';
  return [...lines, `${join} ${first.trimStart()}`, ...rest];
}

function typed({ type, bits, name }: Signal): string {
  return type === 'bit' ? name : `${type === 'signed' ? 'signed ' : ''}[${bits - 1}:0] ${name}`;
}

function process(statements: Statement[]): string[] {
  return statements.length > 0
    ? ['always @(posedge clk) begin', ...indented(statements.flatMap(statement)), 'end']
    : [];
}

function declaration(item: Declaration): string[] {
  const { signal } = item;
  const { name } = signal;
  switch (item.kind) {
    case 'register':
      return [`reg ${typed(signal)};`];
    case 'wire':
    case 'constant':
      return [`${item.kind === 'wire' ? 'wire' : 'localparam'} ${typed(signal)} = ${print(item.value)};`];
    case 'ram':
      return [`reg ${typed(signal)} [0:${item.length - 1}];`];
    case 'rom': {
      const entries = item.values.map((value, index) => `${index}: ${name} = ${print(value)};`);
      return [
        `function ${typed(signal)}(input [${item.indexBits - 1}:0] entry);`,
        ...indented(['case (entry)', ...indented([...entries, `default: ${name} = 0;`]), 'endcase']),
        'endfunction',
      ];
    }
    case 'delayLine': {
      const at = (index: string): Signal => ({ ...signal, name: `${name}[${index}]` });
      const element = (target: Signal, source: Expression): string[] =>
        process([
          when(inputPort('rst', BIT), [assign(target, ZERO)], [when(item.valid, [assign(target, source)])]),
        ]);
      // Verilator takes no procedural loop over more than 64 elements.
      const loop = [
        `generate for (k = 1; k < ${item.length}; k = k + 1) begin : ${name}_shift`,
        ...indented(element(at('k'), at('k - 1'))),
        'end endgenerate',
      ];
      return [
        `reg ${typed(signal)} [0:${item.length - 1}];`,
        ...element(at('0'), item.data),
        ...(item.length > 1 ? loop : []),
      ];
    }
  }
}

function block(item: Block): string[] {
  return [
    '',
    ...wrappedComment('//', item.comment),
    ...item.declarations.flatMap(declaration),
    ...process(item.process()),
  ];
}

export function printVerilog({ name, inputBits, blocks, ready, output }: Module): string {
  const hasLoop = blocks.some(({ declarations }) =>
    declarations.some((item) => item.kind === 'delayLine' && item.length > 1),
  );
  const body = [
    ...(hasLoop ? ['genvar k;'] : []),
    ...blocks.flatMap(block),
    '',
    `assign in_ready = ${print(ready)};`,
    `assign out_valid = ${print(output.valid)};`,
    `assign out_data = ${print(output.data)};`,
  ];
  return `// Operands are extended to the width of their result, which is wide enough for every value.
/* verilator lint_off WIDTH */
module ${name} (
  input  wire clk,
  input  wire rst,
  input  wire in_valid,
  output wire in_ready,
  input  wire signed [${inputBits - 1}:0] in_data,
  output wire out_valid,
  output wire signed [${bitsFor(output.data) - 1}:0] out_data
);
${indented(body).join('\n')}
endmodule
/* verilator lint_on WIDTH */
`;
}
