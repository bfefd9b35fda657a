import { Option, type Command } from 'commander';
import type { TableOptions } from '../../../src-shared/target/read-target.ts';
import { number } from './values.ts';

export interface TargetFlags {
  measurement?: string;
  measurementColumns?: number[];
  measurementUnit?: TableOptions['unit'];
  target?: string;
  targetColumns?: number[];
  targetUnit?: TableOptions['unit'];
  targetPhaseUnit?: TableOptions['phaseUnit'];
  targetDelay?: number;
  invertTarget?: boolean;
  normalizeTarget?: boolean;
  /** The order of the allpass, or `true` to estimate it. */
  equalizeDelay?: number | true;
  equaliseDelay?: number | true;
}

const EXAMPLES = `
From a measurement, or another filter:
  tapwright design "designfilt('arbmagiir','FilterOrder',12,'SampleRate',48000)" --target speaker.frd --invert-target
  tapwright design "designfilt('parametriceq','FitBands',10,'SampleRate',48000)" --measurement room.txt --target house.txt
  tapwright design filter.json --equalize-delay`;

function columns(list: string): number[] {
  return list.split(',').map(Number);
}

/** The options of `design` that take its target from a table, or from another filter's delay. */
export function addTargetOptions(design: Command): void {
  const units = ['dB', 'linear', 'samples', 'ms', 'us', 's'];
  design
    .addOption(
      new Option('--equalize-delay [order]', "add an allpass that flattens this filter's passband delay")
        .argParser(number)
        .conflicts(['target', 'measurement']),
    )
    .option('--measurement <file>', 'for an equalizer: a table of frequency and dB to correct')
    .option('--measurement-columns <list>', "the measurement's columns of frequency and level", columns)
    .addOption(
      new Option('--measurement-unit <unit>', "the unit of the measurement's levels").choices([
        'dB',
        'linear',
      ]),
    )
    .option(
      '--target <file>',
      'for arbitrary responses and equalizers: a table of frequency, dB and phase, or of delay; or cmsis, for the arithmetic of CMSIS-DSP',
    )
    .option(
      '--target-columns <list>',
      "the table's columns of frequency, value and phase, such as 1,3,4",
      columns,
    )
    .addOption(new Option('--target-unit <unit>', "the unit of the table's values").choices(units))
    .addOption(
      new Option('--target-phase-unit <unit>', "the unit of the table's phase").choices([
        'degrees',
        'radians',
      ]),
    )
    .option('--target-delay <samples>', "a delay to add to the table's phase", number)
    .option('--invert-target', 'fit the inverse of the table, to undo what was measured')
    .option('--normalize-target', "move the table's median gain to 0 dB")
    .addHelpText('after', EXAMPLES);
  // Earlier spellings.
  design
    .addOption(new Option('--equalise-delay [order]').hideHelp().argParser(number).conflicts('target'))
    .addOption(new Option('--normalise-target').hideHelp().implies({ normalizeTarget: true }));
}
