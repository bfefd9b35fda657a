/**
 * Prints a circuit as VHDL-93 with numeric_std. An expression is evaluated in the width of its widest operand or of
 * its target, as in Verilog, and then resized. Flags are Booleans.
 */
import { listText } from '../../text.ts';
import { assign, type Block, type Declaration, type Module, type Statement } from '../circuit/circuit.ts';
import { bitsFor, operandsOf, type Expression, type Signal } from '../circuit/expression.ts';
import { fitsInteger, indented, wrappedComment } from './text.ts';

/** Two's complement, in as many hexadecimal digits as the bits need. */
export function bitString(value: bigint, bits: number): string {
  const digits = Math.ceil(bits / 4);
  return `x"${BigInt.asUintN(4 * digits, value)
    .toString(16)
    .toUpperCase()
    .padStart(digits, '0')}"`;
}

/** One element needs its index, or it would be only a value in brackets. */
export function aggregate(elements: string[], indent: string): string {
  return listText(elements.length === 1 ? [`0 => ${elements[0]}`] : elements, indent);
}

function widthOf(expression: Expression): number {
  if ('bits' in expression) return expression.bits;
  if (expression.kind === 'literal') return bitsFor(expression);
  const widths = operandsOf(expression).map(widthOf);
  return expression.kind === '*' ? widths[0] + widths[1] : Math.max(...widths);
}

function integer(index: Expression): string {
  return index.kind === 'literal' ? String(index.value) : `to_integer(${sized(index)})`;
}

/** Beside a vector, numeric_std takes an integer or a narrower vector as it is. */
function beside(expression: Expression, bits: number): string {
  if (expression.kind === 'literal' && fitsInteger(expression.value)) return String(expression.value);
  if ('bits' in expression || expression.kind === 'literal') return sized(expression);
  return expression.kind === 'shift' ? sized(expression, bits) : `(${sized(expression, bits)})`;
}

/** A number as a vector of `bits` bits, which are at least `widthOf(expression)`. */
function sized(expression: Expression, bits = widthOf(expression)): string {
  const resized = (text: string): string => (bits > widthOf(expression) ? `resize(${text}, ${bits})` : text);
  switch (expression.kind) {
    case 'signal':
      return resized(expression.name);
    case 'port':
      return resized(`signed(${expression.name})`);
    case 'element':
    case 'lookup':
      return resized(`${expression.name}(${integer(expression.index)})`);
    case 'literal': {
      const { type, value } = expression;
      return fitsInteger(value)
        ? `to_${type}(${value}, ${bits})`
        : `resize(${type}'(${bitString(value, bits)}), ${bits})`;
    }
    case 'negate':
      return `-(${sized(expression.operand, bits)})`;
    case 'shift':
      return `shift_${expression.count > 0 ? 'left' : 'right'}(${sized(expression.operand, bits)}, ${Math.abs(expression.count)})`;
    case '*':
      return resized(`${sized(expression.left)} * ${sized(expression.right)}`);
    default:
      return `${sized(expression.left, bits)} ${expression.kind} ${beside(expression.right, bits)}`;
  }
}

function condition(expression: Expression): string {
  if (expression.kind === 'literal') return String(expression.value === 1n);
  if (expression.kind === 'port') return `${expression.name} = '1'`;
  if (!('left' in expression)) return sized(expression);
  const { kind, left, right } = expression;
  if (kind !== '&&' && kind !== '||')
    return `${sized(left)} ${kind === '==' ? '=' : kind} ${beside(right, widthOf(right))}`;
  const part = (side: Expression): string =>
    side.kind === '&&' || side.kind === '||' ? `(${condition(side)})` : condition(side);
  return `${part(left)} ${kind === '&&' ? 'and' : 'or'} ${part(right)}`;
}

function valueFor({ type, bits }: Pick<Signal, 'type' | 'bits'>, value: Expression): string {
  if (type === 'bit') return condition(value);
  if (value.kind === 'literal' && value.value === 0n) return "(others => '0')";
  return widthOf(value) > bits ? `resize(${sized(value)}, ${bits})` : sized(value, bits);
}

function statement(item: Statement): string[] {
  if (item.kind === 'assign') return [`${sized(item.target)} <= ${valueFor(item.target, item.value)};`];
  if (item.kind === 'case') {
    const branches = item.branches.map((branch, index) => `when ${index} => ${statement(branch).join(' ')}`);
    return [
      `case ${integer(item.selector)} is`,
      ...indented([...branches, 'when others => null;']),
      'end case;',
    ];
  }
  const { then, otherwise } = item;
  const lines = [`if ${condition(item.condition)} then`, ...indented(then.flatMap(statement))];
  const [first, ...rest] = otherwise.flatMap(statement);
  if (otherwise.length === 1 && otherwise[0].kind === 'if') return [...lines, `els${first}`, ...rest];
  return [...lines, ...(first ? ['else', ...indented([first, ...rest])] : []), 'end if;'];
}

/** The initial values only keep simulators from warning before the first reset. */
function declaration(item: Declaration): string[] {
  const { name, type, bits } = item.signal;
  const vector = `${type}(${bits - 1} downto 0)`;
  const array = (length: number): string =>
    `type ${name.toLowerCase()}_array is array (0 to ${length - 1}) of ${vector};`;
  switch (item.kind) {
    case 'register':
    case 'wire':
      return [`signal ${name} : ${type === 'bit' ? 'boolean' : `${vector} := (others => '0')`};`];
    case 'constant':
      return [`constant ${name} : ${vector} := ${sized(item.value, bits)};`];
    case 'rom': {
      const entries = aggregate(
        item.values.map((value) => sized(value, bits)),
        '  ',
      ).split('\n');
      return [
        array(item.values.length),
        `constant ${name} : ${name.toLowerCase()}_array := (`,
        ...entries,
        ');',
      ];
    }
    default:
      return [array(item.length), `signal ${name} : ${name}_array := (others => (others => '0'));`];
  }
}

function shiftRegister(item: Declaration): string[] {
  if (item.kind !== 'delayLine') return [];
  const { signal, length, valid, data } = item;
  const { name } = signal;
  return [
    "if rst = '1' then",
    `  ${name} <= (others => (others => '0'));`,
    `elsif ${condition(valid)} then`,
    `  ${name}(0) <= ${valueFor(signal, data)};`,
    ...(length > 1 ? [`  ${name}(1 to ${length - 1}) <= ${name}(0 to ${length - 2});`] : []),
    'end if;',
  ];
}

function block(item: Block): string[] {
  const wires = item.declarations.flatMap((wire) =>
    wire.kind === 'wire' ? statement(assign(wire.signal, wire.value)) : [],
  );
  const clocked = [...item.declarations.flatMap(shiftRegister), ...item.process().flatMap(statement)];
  const process = [
    'process (clk) begin',
    ...indented(['if rising_edge(clk) then', ...indented(clocked), 'end if;']),
    'end process;',
  ];
  return [...wrappedComment('--', item.comment), ...wires, ...(clocked.length > 0 ? process : []), ''];
}

function logic(flag: Expression): string {
  return flag.kind === 'literal' ? `'${flag.value}'` : `'1' when ${condition(flag)} else '0'`;
}

export const VHDL_LIBRARIES = `library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;`;

export function printVhdl({ name, inputBits, blocks, ready, output }: Module): string {
  return `${VHDL_LIBRARIES}

entity ${name} is
  port (
    clk       : in  std_logic;
    rst       : in  std_logic;
    in_valid  : in  std_logic;
    in_ready  : out std_logic;
    in_data   : in  std_logic_vector(${inputBits - 1} downto 0);
    out_valid : out std_logic;
    out_data  : out std_logic_vector(${bitsFor(output.data) - 1} downto 0)
  );
end entity;

architecture rtl of ${name} is
${indented(blocks.flatMap(({ declarations }) => declarations.flatMap(declaration))).join('\n')}
begin
${indented(blocks.flatMap(block)).join('\n')}
  in_ready  <= ${logic(ready)};
  out_valid <= ${logic(output.valid)};
  out_data  <= std_logic_vector(${sized(output.data)});
end architecture;
`;
}
