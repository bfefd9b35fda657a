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

function columns(list: string): number[] {
  return list.split(',').map(Number);
}

/** The options of `design` that take its target from a table, or from another filter's delay. */
export function addTargetOptions(design: Command): void {
  const units = ['dB', 'linear', 'samples', 'ms', 'us', 's'];
  design
    .optionsGroup('Fitting:')
    .option(
      '--target <file>',
      "a table of frequency and gain, phase or delay to fit; or cmsis, for the arithmetic of Arm's CMSIS-DSP",
    )
    .option('--target-columns <list>', 'its columns of frequency, value and phase, such as 1,3,4', columns)
    .addOption(new Option('--target-unit <unit>', 'the unit of its values').choices(units))
    .addOption(
      new Option('--target-phase-unit <unit>', 'the unit of its phase').choices(['degrees', 'radians']),
    )
    .option('--target-delay <samples>', 'a delay to add to its phase', number)
    .option('--invert-target', 'fit its inverse, to undo what was measured')
    .option('--normalize-target', 'move its median gain to 0 dB')
    .option('--measurement <file>', 'a table of frequency and level for an equalizer to correct')
    .option('--measurement-columns <list>', 'its columns of frequency and level', columns)
    .addOption(new Option('--measurement-unit <unit>', 'the unit of its levels').choices(['dB', 'linear']))
    .addOption(
      new Option('--equalize-delay [order]', "add an allpass that flattens the filter's passband delay")
        .argParser(number)
        .conflicts(['target', 'measurement']),
    );
  // Earlier spellings.
  design
    .addOption(
      new Option('--equalise-delay [order]')
        .hideHelp()
        .argParser(number)
        .conflicts(['target', 'measurement']),
    )
    .addOption(new Option('--normalise-target').hideHelp().implies({ normalizeTarget: true }));
}
