/** Refuses the hardware options that cannot work, before any rounding or search. */
import { inputError, type OptionFix, type TapwrightError } from '../../../src-shared/errors.ts';
import { EXPORT_FORMATS, type ExportOptions } from '../../../src-shared/export/formats.ts';
import { ARCHITECTURE_NAMES, type Architecture } from '../../../src-shared/export/hardware.ts';
import type { FilterStage } from '../../../src-shared/filter/stages.ts';
import { excerpt, formatList } from '../../../src-shared/format.ts';

const SUBJECTS = { architecture: 'an architecture', fullOutput: 'a full output', testbench: 'a test bench' };
const HARDWARE_OPTIONS = Object.keys(SUBJECTS) as (keyof typeof SUBJECTS)[];

/** For one FIR stage, zero taps included. A multiplierless one is limited by the time of the search for its adders. */
const MAX_TAPS: Record<Architecture, number> = { multiplierless: 1024, parallel: 16384, serial: 16384 };

function refusal(field: keyof ExportOptions, message: string, fixes: OptionFix[]): TapwrightError {
  return inputError('bad-option', message, { field, fixes });
}

/** What a fix that leaves the hardware formats must turn off. */
export function withoutHardware(options: ExportOptions): OptionFix['options'] {
  return Object.fromEntries(HARDWARE_OPTIONS.filter((name) => options[name]).map((name) => [name, false]));
}

function asC(options: ExportOptions): OptionFix {
  return { label: 'Export C', options: { format: 'c', ...withoutHardware(options) } };
}

export function checkHardwareOptions(options: ExportOptions): void {
  const { format, architecture, precision, length } = options;
  const isFloat = precision === 'float32' || precision === 'float64';
  const given = HARDWARE_OPTIONS.find((name) => options[name]);
  if (architecture && !ARCHITECTURE_NAMES.includes(architecture))
    throw refusal(
      'architecture',
      `There is no architecture "${excerpt(String(architecture))}". Use ${formatList([...ARCHITECTURE_NAMES], 'or')}.`,
      [],
    );
  for (const name of ['fullOutput', 'testbench'] as const)
    if (options[name] !== undefined && typeof options[name] !== 'boolean')
      throw refusal(name, `The option ${name} must be true or false.`, []);
  if (EXPORT_FORMATS[format].rtl) {
    if (!isFloat) return;
    throw refusal('precision', `The ${format} format computes in fixed point, not in ${precision}.`, [
      { label: 'Use 32-bit fixed point', options: { precision: 'q31' } },
      asC(options),
    ]);
  }
  if (!given) return;
  const module = { format: format === 'vhdl' ? 'vhdl-rtl' : 'verilog-rtl' };
  throw refusal(
    given,
    `Only verilog-rtl and vhdl-rtl have ${SUBJECTS[given]}, and the format is ${format}.`,
    [
      {
        label: 'Export a synthesizable module',
        options: {
          ...module,
          ...(isFloat && { precision: 'q31' }),
          ...(length !== undefined && { length: false }),
        },
      },
      { label: `Keep the ${format} format`, options: withoutHardware(options) },
    ],
  );
}

/** Checks what depends on the filter's stages. */
export function checkHardwareFit(stages: FilterStage[], options: ExportOptions): void {
  const architecture = options.architecture || 'parallel';
  const lengths = stages.map(({ filter, period, cic }) =>
    filter.kind === 'fir' && !cic ? (filter.b.length - 1) * period + 1 : 0,
  );
  const taps = Math.max(...lengths);
  if (taps > MAX_TAPS[architecture]) {
    const parallel = { label: 'Use multipliers', options: { architecture: 'parallel' } };
    throw refusal(
      'architecture',
      `A ${architecture} FIR filter has at most ${MAX_TAPS[architecture]} taps, and this one has ${taps}.`,
      [taps <= MAX_TAPS.parallel ? parallel : asC(options)],
    );
  }
  if (options.fullOutput && stages.at(-1)?.filter.kind !== 'fir')
    throw refusal(
      'fullOutput',
      'Only an FIR filter has a full output. This design ends in an IIR filter, whose feedback must be rounded.',
      [{ label: 'Round the output', options: { fullOutput: false } }],
    );
}
