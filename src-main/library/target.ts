import { TapwrightError } from '../../src-shared/errors.ts';
import { readSpecText } from '../../src-shared/spec/read.ts';
import type { Spec } from '../../src-shared/specification.ts';
import { applyCurve } from '../../src-shared/target/equalizer-curve.ts';
import type { TableOptions } from '../../src-shared/target/read-target.ts';
import { applyTarget, type TargetOptions } from '../../src-shared/target/with-target.ts';
import { decodeText } from '../files/text.ts';
import { checkOptionNames } from './arguments.ts';

export { delayEqualizerSpec } from '../../src-shared/redesign/delay-equalizer.ts';
export { editableEqualizer, type EqualizerSpec } from '../../src-shared/spec/catalog/equalizer/parametric.ts';
export type { Equalizer, EqualizerBand, EqualizerBandType } from '../../src-shared/filter/equalizer.ts';
export type { TableOptions, TargetOptions };

/**
 * Takes the target of an arbitrary response or an equalizer from a table, such as a measurement.
 *
 * @param spec A specification or a call.
 * @param table Text, or the bytes of a file in any common encoding.
 * @param options The table's columns and units, and whether to invert or normalize it.
 * @returns The specification with its target, and `notes` on what was assumed or left out.
 * @example
 * const table = 'Frequency (Hz),Gain (dB)\n0,0\n250,-20\n500,-40';
 * const { spec } = withTarget({ response: 'arbmagfir', filterOrder: 20, sampleRate: 1000 }, table);
 * spec.amplitudes; // => [1, 0.1, 0.01]
 */
export function withTarget(
  spec: Spec | string,
  table: string | Uint8Array,
  options: TargetOptions = {},
): { spec: Spec; notes: string[] } {
  checkOptionNames(options, [
    'columns',
    'unit',
    'phaseUnit',
    'invert',
    'normalize',
    'normalise',
    'delay',
    'band',
  ]);
  const text = typeof table === 'string' ? table : decodeText(table);
  const applied = applyTarget(typeof spec === 'string' ? readSpecText(spec) : spec, text, {
    ...options,
    normalize: options.normalize ?? options.normalise,
  });
  return { spec: applied.spec, notes: applied.table.notes };
}

/**
 * Takes the measurement that an equalizer is to correct from a table. `withTarget` then adds a target curve; without
 * one, the target is flat.
 *
 * @param spec A `parametriceq` specification or call.
 * @param table Text, or the bytes of a file in any common encoding.
 * @param options The table's `columns` and `unit`.
 * @returns The specification with its measurement, and `notes` on what was assumed or left out.
 * @example
 * const table = 'Frequency (Hz),SPL (dB)\n20,80\n100,86\n500,80\n20000,80';
 * const { spec } = withMeasurement({ response: 'parametriceq', sampleRate: 48000, fitBands: 1 }, table);
 * (await designfilt(spec)).equalizer.bands[0].type; // => 'peak'
 */
export function withMeasurement(
  spec: Spec | string,
  table: string | Uint8Array,
  options: Pick<TableOptions, 'columns' | 'unit'> = {},
): { spec: Spec; notes: string[] } {
  checkOptionNames(options, ['columns', 'unit']);
  const given = typeof spec === 'string' ? readSpecText(spec) : spec;
  try {
    const applied = applyCurve(
      given,
      'measurement',
      typeof table === 'string' ? table : decodeText(table),
      options,
    );
    return { spec: applied.spec, notes: applied.table.notes };
  } catch (error) {
    if (!(error instanceof TapwrightError) || error.code !== 'bad-target') throw error;
    throw new TapwrightError({ ...error.info, code: 'bad-measurement' });
  }
}
