/**
 * C for a CIC stage in fixed point. Its registers are unsigned, so they wrap around. The result is still exact,
 * because it fits in them (Hogenauer, 1981). The combs run at the low rate.
 */
import type { CicStage } from '../../../src-shared/arithmetic/datapath.ts';
import { cicBits } from './fixed-point.ts';
import type { Operations, Structure } from './operations.ts';

/** The arithmetic of the registers, as C. */
interface Registers {
  type: string;
  declarations: string;
  zero: string;
  from(sample: string): string;
  plus(first: string, second: string): string;
  minus(first: string, second: string): string;
  /** Statements that define `sum` as the gain times the signed `value`. */
  scale: string[];
}

/** Converting an unsigned value that is out of range is not portable. */
function signed(value: string, size: number): string {
  return `${value} <= INT${size}_MAX ? (int${size}_t)${value} : -(int${size}_t)~${value} - 1`;
}

function oneWord(gain: string, size: number, { define }: Operations): Registers {
  const type = `uint${size}_t`;
  return {
    type,
    declarations: '',
    zero: '0',
    from: (sample) => `(${type})${sample}`,
    plus: (first, second) => `${first} + ${second}`,
    minus: (first, second) => `${first} - ${second}`,
    scale: [`const int${size}_t exact = ${signed('value', size)};`, ...define('sum', [[gain, 'exact']])],
  };
}

function twoWords(name: string, gain: string): Registers {
  const type = `${name}_register`;
  const operation = (suffix: string, sign: string, carry: string): string => `
static ${type} ${name}_${suffix}(${type} a, ${type} b)
{
    const ${type} result = {a.high ${sign} b.high ${sign} (${carry}), a.low ${sign} b.low};
    return result;
}`;
  return {
    type,
    declarations: `

// 96 bits, whose value is high * 2^32 + low.
typedef struct {
    uint64_t high;
    uint32_t low;
} ${type};
${operation('plus', '+', 'a.low > UINT32_MAX - b.low')}
${operation('minus', '-', 'a.low < b.low')}`,
    zero: `(${type}){0, 0}`,
    from: (sample) => `(${type}){(uint64_t)((int64_t)${sample} >> 32), (uint32_t)${sample}}`,
    plus: (first, second) => `${name}_plus(${first}, ${second})`,
    minus: (first, second) => `${name}_minus(${first}, ${second})`,
    scale: [
      `const int64_t high = ${signed('value.high', 64)};`,
      `const ${name}_sum sum = {${gain} * high, ${gain} * (int64_t)value.low};`,
    ],
  };
}

export function cicStructure(name: string, stage: CicStage, operations: Operations): Structure {
  const { up, down } = stage;
  const [order, delay, gain] = ['ORDER', 'DIFFERENTIAL_DELAY', 'GAIN'].map(
    (suffix) => `${name.toUpperCase()}_${suffix}`,
  );
  const bits = cicBits(stage);
  const { type, declarations, zero, from, plus, minus, scale } =
    bits > 64 ? twoWords(name, gain) : oneWord(gain, bits > 32 ? 64 : 32, operations);
  const indented = (lines: string[]): string[] => lines.map((line) => `    ${line}`);
  const integrators = [
    `for (size_t i = 0; i < ${order}; i++) value = state->integrators[i] = ${plus('state->integrators[i]', 'value')};`,
  ];
  const combs = [
    `for (size_t i = 0; i < ${order}; i++) {`,
    `    const ${type} oldest = state->combs[i][state->oldest];`,
    '    state->combs[i][state->oldest] = value;',
    `    value = ${minus('value', 'oldest')};`,
    '}',
    `state->oldest = (state->oldest + 1) % ${delay};`,
  ];
  const decimation = [
    ...integrators,
    'if (state->phase > 0) {',
    '    state->phase--;',
    '    return 0;',
    '}',
    `state->phase = ${down - 1};`,
    ...combs,
    ...scale,
    `y[0] = ${operations.finish('sum')};`,
    'return 1;',
  ];
  const interpolation = [
    ...combs,
    `for (size_t k = 0; k < ${up}; k++) {`,
    ...indented([...integrators, ...scale, `y[k] = ${operations.finish('sum')};`, `value = ${zero};`]),
    '}',
    `return ${up};`,
  ];
  return {
    tables: `#define ${order} ${stage.order}
#define ${delay} ${stage.differentialDelay}
#define ${gain} INT32_C(${stage.gain})${declarations}`,
    state: `    // They wrap around, and the result is exact because it fits in ${bits} bits.
    ${type} integrators[${order}], combs[${order}][${delay}];
    size_t oldest${down > 1 ? ', phase' : ''};`,
    step: indented([`${type} value = ${from('x')};`, ...(down > 1 ? decimation : interpolation)]).join('\n'),
  };
}
