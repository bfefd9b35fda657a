/** How a stage calls CMSIS-DSP. `src-shared/arithmetic/cmsis.ts` describes what these functions compute. */
import { cmsisStage } from '../../../../src-shared/arithmetic/cmsis.ts';
import { inputError } from '../../../../src-shared/errors.ts';
import type { Section } from '../../../../src-shared/filter/filter.ts';
import { changesRate } from '../../../../src-shared/filter/stages.ts';
import { sectionsOf } from '../../../../src-shared/filter/zero-pole-gain.ts';
import type { ExportStage } from '../../model.ts';
import { listText } from '../../text.ts';
import { literalWriter } from '../literals.ts';
import { firCalls, shortBlockBiquads } from './helium.ts';

/** The library counts them in 16 and 8 bits. */
const MAX_TAPS = 65534;
const MAX_SECTIONS = 255;
export const BLOCK = 32;

interface DataType {
  suffix: string;
  type: string;
  /** The coefficients are stored divided by 2^shift, to lie within ±1. */
  shift: number;
}

export interface Structure {
  notes: string[];
  coefficients: string;
  /** Of the array, which may be longer than the filter. */
  length: number;
  instance: string;
  stateLength: number;
  /** Further members of the state. */
  members?: string;
  init: string;
  process: string;
}

export function refuseSize(what: string, limit: number): never {
  throw inputError(
    'too-large',
    `CMSIS-DSP takes at most ${limit} ${what}. Lower the order, or use the c format.`,
    { fixes: [{ label: 'Export C', options: { format: 'c' } }] },
  );
}

/** The taps as the library takes them, padded to `count`, and what the output needs afterward. */
function storedTaps(
  stage: ExportStage,
  b: number[],
  count: number,
  routine: string,
  rule: string,
): Pick<Structure, 'notes' | 'coefficients'> & { amplify(outputs: string): string } {
  if (count > MAX_TAPS) refuseSize('taps', MAX_TAPS);
  const { suffix, shift } = dataTypeOf(stage);
  const reversed = Array.from({ length: count }, (_, index) => b[count - 1 - index] ?? 0);
  const notes = ['The taps are in reversed order, as the library requires.'];
  if (count > b.length) notes.push(`Zero taps were added, because ${routine}_${suffix} needs ${rule}.`);
  if (shift > 0) notes.push(`The taps are divided by 2^${shift} to fit, and the output is multiplied by it.`);
  if (suffix === 'q31') notes.push(`${routine}_q31 wraps around on overflow: keep to the safe input.`);
  return {
    notes,
    coefficients: listText(reversed.map(literalWriter(stage))),
    amplify: (outputs) =>
      shift > 0 ? `\n    arm_shift_${suffix}(output, ${shift}, output, ${outputs});` : '',
  };
}

function fir(stage: ExportStage, b: number[]): Structure {
  const { suffix } = dataTypeOf(stage);
  const count = suffix === 'q15' ? Math.max(4, b.length + (b.length % 2)) : b.length;
  const { amplify, ...taps } = storedTaps(stage, b, count, 'arm_fir', 'an even number, at least 4');
  const { process, ...calls } = firCalls(stage.identifier, suffix, count, BLOCK);
  return {
    ...taps,
    ...calls,
    // The library's Helium code reads whole vectors of taps.
    length: 8 * Math.ceil(count / 8),
    instance: `arm_fir_instance_${suffix}`,
    process: process + amplify('count'),
  };
}

/** The library's polyphase functions. `block` is the number of inputs in every call. */
function polyphase(stage: ExportStage, b: number[], block: number): Structure {
  const { up, down, identifier } = stage;
  const { suffix } = dataTypeOf(stage);
  const count = up * Math.ceil(b.length / up);
  const routine = `arm_fir_${up > 1 ? 'interpolate' : 'decimate'}`;
  const { amplify, ...taps } = storedTaps(stage, b, count, routine, `a multiple of ${up}`);
  const sizes = up > 1 ? `${up}, ${count}` : `${count}, ${down}`;
  return {
    ...taps,
    // The library's vector code reads past the ends of both arrays.
    length: 8 * Math.ceil(count / 8) + 8 * up,
    stateLength: count / up + block + 8,
    instance: `${routine}_instance_${suffix}`,
    init: `${routine}_init_${suffix}(&state->instance, ${sizes}, ${identifier}_coefficients, state->memory, ${block});`,
    process: `${routine}_${suffix}(&state->instance, input, output, count);${amplify(up > 1 ? `count * ${up}` : `count / ${down}`)}`,
  };
}

function biquads(stage: ExportStage, sos: Section[]): Structure {
  const { suffix, shift } = dataTypeOf(stage);
  if (sos.length > MAX_SECTIONS) refuseSize('sections', MAX_SECTIONS);
  const isFloat = suffix === 'f32';
  const padding = suffix === 'q15' ? [0] : [];
  const rows = sos.map(([b0, b1, b2, , a1, a2]) => [b0, ...padding, b1, b2, 0 - a1, 0 - a2]);
  const routine = `arm_biquad_cascade_${isFloat ? 'df2T' : 'df1'}`;
  const notes = [
    `Each row is b0, ${padding.length > 0 ? '0, ' : ''}b1, b2, -a1, -a2: the library adds its feedback terms.`,
  ];
  if (!isFloat) notes.push(`The post-shift is ${shift}.`);
  if (suffix === 'q31') notes.push(`${routine}_q31 wraps around on overflow: keep to the safe input.`);
  const parameters = [
    sos.length,
    `${stage.identifier}_coefficients`,
    'state->memory',
    ...(isFloat ? [] : [shift]),
  ];
  return {
    notes,
    coefficients: rows.map((row) => `    ${row.map(literalWriter(stage)).join(', ')}`).join(',\n'),
    length: rows.flat().length,
    stateLength: (isFloat ? 2 : 4) * sos.length,
    instance: isFloat ? `${routine}_instance_f32` : `arm_biquad_casd_df1_inst_${suffix}`,
    init: `${routine}_init_${suffix}(&state->instance, ${parameters.join(', ')});`,
    process: `${isFloat ? '' : shortBlockBiquads(stage.identifier, suffix, sos.length, shift)}${routine}_${suffix}(&state->instance, input, output, count);`,
  };
}

export function dataTypeOf(stage: ExportStage): DataType {
  if (stage.arithmetic.kind !== 'fixed') return { suffix: 'f32', type: 'float32_t', shift: 0 };
  const { bits, shift } = cmsisStage(stage);
  return { suffix: `q${bits - 1}`, type: `q${bits - 1}_t`, shift };
}

export function structureOf(stage: ExportStage, block = BLOCK): Structure {
  const { filter } = stage;
  if (filter.kind === 'fir' && changesRate([stage])) return polyphase(stage, filter.b, block);
  return filter.kind === 'fir' ? fir(stage, filter.b) : biquads(stage, sectionsOf(filter));
}
