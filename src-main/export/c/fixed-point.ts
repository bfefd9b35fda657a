/** C for the integer operations of a datapath's stage. Each sum gets the narrowest type that provably holds it. */
import {
  cicGrowth,
  type CicStage,
  type DatapathStage,
  type NumberFormat,
} from '../../../src-shared/arithmetic/datapath.ts';
import { branchesOf, largestSum } from '../../../src-shared/arithmetic/rounded-stage.ts';
import { plainSums, type Operations, type Sums } from './operations.ts';

export function integerType(bits: number): string {
  return `int${[16, 32].find((size) => bits <= size) ?? 64}_t`;
}

const largestOf = ({ bits }: NumberFormat): number => 2 ** (bits - 1) - 1;

export function sampleMaxMacro(name: string, format: NumberFormat): string {
  return `// The output saturates at this value, and at its negative minus 1.
#define ${name.toUpperCase()}_SAMPLE_MAX INT64_C(${largestOf(format)})`;
}

/** The largest Σ|c| of one sum, in integers. */
function coefficientSum(stage: DatapathStage): number {
  if (stage.kind === 'sections') return largestSum(stage.sections);
  if (stage.kind === 'fir')
    return largestSum(branchesOf({ b: stage.taps, bImag: stage.imaginaryTaps }, stage));
  return Math.abs(stage.gain) * Number(cicGrowth(stage));
}

/** The conversion of a sum of at most `bound` in size, by rounding off `shift` bits. */
interface Conversion {
  bound: number;
  shift: number;
  to: NumberFormat;
  /** The macro with the largest value of that format. */
  limit: string;
}

/** The type that holds the sum with its rounding term, unless that takes two words. */
function sumType({ bound, shift }: Conversion): string | undefined {
  // The factor covers the round-off of the bound itself.
  const size = [32, 64].find((bits) => (bound + 2 ** (shift - 1)) * (1 + 1e-12) < 2 ** (bits - 1));
  return size ? `int${size}_t` : undefined;
}

const powerOfTwo = (exponent: number, type: string): string =>
  `(${type === 'int32_t' ? 'INT32_C' : 'INT64_C'}(1) << ${exponent})`;

function saturation(value: string, limit: string): string {
  return `    if (${value} > ${limit}) ${value} = ${limit};\n    if (${value} < -${limit} - 1) ${value} = -${limit} - 1;\n`;
}

function convertWord(name: string, type: string, { bound, shift, to, limit }: Conversion): string {
  const rounding = shift > 0 ? `    sum = (sum + ${powerOfTwo(shift - 1, type)}) >> ${shift};\n` : '';
  // Compilers warn of a comparison that cannot be true.
  const canOverflow = Math.round(bound / 2 ** shift) > largestOf(to);
  return `static ${integerType(to.bits)} ${name}(${type} sum)
{
${rounding}${canOverflow ? saturation('sum', limit) : ''}    return (${integerType(to.bits)})sum;
}`;
}

function convertTwoWords(name: string, type: string, { shift, to, limit }: Conversion): string {
  const power = (exponent: number): string => powerOfTwo(exponent, 'int64_t');
  const rounding =
    shift > 32
      ? `    int64_t value = (sum.high + (sum.low >> 32) + ${power(shift - 33)}) >> ${shift - 32};\n`
      : `    const int64_t low = sum.low${shift > 0 ? ` + ${power(shift - 1)}` : ''};
    // A high word past this size saturates in any case, and would overflow the product below.
    const int64_t high_max = ${power(Math.max(0, to.bits + shift - 33))} + 1;
    int64_t value = sum.high + (low >> 32);
${saturation('value', 'high_max')}    value = value * ${power(32 - shift)} + ((low & 0xffffffff) >> ${shift});\n`;
  return `static ${integerType(to.bits)} ${name}(${type} sum)
{
${rounding}${saturation('value', limit)}    return (${integerType(to.bits)})value;
}`;
}

function twoWordType(name: string): string {
  return `// A sum that needs more than 64 bits. Its value is high * 2^32 + low.
typedef struct {
    int64_t high, low;
} ${name}_sum;`;
}

function twoWordProduct(name: string, sampleBits: number): string {
  const body =
    sampleBits <= 32
      ? `    const int64_t product = (int64_t)c * x;
    sum->high += product >> 32;
    sum->low += product & 0xffffffff;`
      : `    const int64_t low = (int64_t)c * (uint32_t)x;
    sum->high += (int64_t)c * (int32_t)(x >> 32) + (low >> 32);
    sum->low += low & 0xffffffff;`;
  return `static void ${name}_add_product(${name}_sum *sum, int32_t c, ${integerType(sampleBits)} x)\n{\n${body}\n}`;
}

function twoWordSums(name: string): Sums {
  const start: Sums['start'] = (sum) => `${name}_sum ${sum} = {0, 0};`;
  const add: Sums['add'] = (sum, terms) =>
    terms.map(
      ([coefficient, sample, sign = '']) => `${name}_add_product(&${sum}, ${sign}${coefficient}, ${sample});`,
    );
  return { start, add, define: (sum, terms) => [start(sum), ...add(sum, terms)] };
}

/** The bits of the value that a CIC stage's integrators and combs give. */
export function cicBits(stage: CicStage): number {
  const growth = cicGrowth(stage);
  return stage.input.bits + (growth > 1n ? (growth - 1n).toString(2).length : 0);
}

/** `isFirst` is for the stage whose input comes from the caller, in a type that may hold larger values. */
export function fixedPointOperations(name: string, stage: DatapathStage, isFirst: boolean): Operations {
  const { input, output, coefficient } = stage;
  const macro = name.toUpperCase();
  const state = stage.kind === 'sections' ? stage.state : undefined;
  const sample = state ?? input;
  const result = state ?? output;
  const conversion: Conversion = {
    bound: coefficientSum(stage) * 2 ** (sample.bits - 1),
    shift: sample.fractionalBits + coefficient.fractionalBits - result.fractionalBits,
    to: result,
    limit: `${macro}_${state ? 'STATE' : 'SAMPLE'}_MAX`,
  };
  const type = sumType(conversion);
  // A CIC stage whose registers take two words forms its product itself.
  const factorBits = stage.kind === 'cic' ? cicBits(stage) : sample.bits;
  const rounds =
    '// Rounds half up and saturates. It assumes an arithmetic right shift, as all common compilers provide.';
  const support = [
    `#define ${macro}_FRACTIONAL_BITS ${coefficient.fractionalBits}\n${sampleMaxMacro(name, output)}` +
      (state ? `\n#define ${macro}_STATE_MAX INT64_C(${largestOf(state)})` : ''),
    ...(type ? [] : [twoWordType(name), ...(factorBits > 64 ? [] : [twoWordProduct(name, factorBits)])]),
    `${rounds}\n${type ? convertWord(`${name}_round`, type, conversion) : convertTwoWords(`${name}_round`, `${name}_sum`, conversion)}`,
  ];
  if (state) {
    const shift = state.fractionalBits - output.fractionalBits;
    const last: Conversion = {
      bound: 2 ** (state.bits - 1),
      shift,
      to: output,
      limit: `${macro}_SAMPLE_MAX`,
    };
    support.push(
      `// The same from the state to the output.\n${convertWord(`${name}_output`, sumType(last) ?? 'int64_t', last)}`,
    );
  }
  const inputType = integerType(input.bits);
  const limitsInput = isFirst && input.bits !== 16 && input.bits !== 32;
  if (limitsInput)
    support.push(`// Saturates an input to ${input.bits} bits.
static ${inputType} ${name}_input(${inputType} x)
{
${saturation('x', String(largestOf(input)))}    return x;
}`);

  const stateType = integerType(Math.max(32, sample.bits));
  return {
    coefficient: integerType(coefficient.bits),
    input: inputType,
    state: stateType,
    output: integerType(output.bits),
    support: `\n${support.join('\n\n')}\n`,
    ...(type ? plainSums(type, `(${type})`) : twoWordSums(name)),
    finish: (sum) => `${name}_round(${sum})`,
    ...(limitsInput && { limitInput: (x: string) => `${name}_input(${x})` }),
    toState: (x) => `${x} * ${powerOfTwo(sample.fractionalBits - input.fractionalBits, stateType)}`,
    toOutput: (value) => `${name}_output(${value})`,
  };
}
