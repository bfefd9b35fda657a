import type { Command } from 'commander';
import type { ArithmeticOptions } from '../../../src-shared/filter/arithmetic.ts';
import { addArithmeticOptions } from './arithmetic.ts';
import { addTargetOptions, type TargetFlags } from './target.ts';
import { hertz, number, seconds } from './values.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

export interface DesignOptions extends TargetFlags, ScriptOptions, Omit<ArithmeticOptions, 'target'> {
  output?: string;
  sampleRate?: number;
  timeLimit?: number;
  /** The fraction length, or `true` for the shortest. */
  fixedPoint?: number | true;
  fewestAdders?: boolean;
  json?: boolean;
  force?: boolean;
}

const EXAMPLES = `
Examples:
  tapwright design "fir1(40, 0.3)"
  tapwright design "designfilt('lowpassiir','PassbandFrequency',400,'StopbandFrequency',550,'SampleRate',2000)"
  tapwright design spec.json -o filter.json
  tapwright design filter.json --precision q15 -o q15.json      keeps the filter, and sets its arithmetic
  tapwright design filter.json --precision q15 --target cmsis   the same, with the arithmetic of CMSIS-DSP
  tapwright responses lowpassfir      lists the arguments that a response takes`;

export function addDesignCommands(program: Command): void {
  const design = program
    .command('design')
    .description('design a filter and measure it against its specification')
    .argument(
      '<spec>',
      'a JSON file, a script, - for standard input, or a call such as designfilt(...) or fir1(...)',
    )
    .option('-o, --output <file>', 'save the design result as JSON')
    .option('--sample-rate <hz>', 'the sample rate, for a specification or call that has none', hertz)
    .option('--time-limit <seconds>', 'stop an optimizer after this long and keep its best filter', seconds)
    .option(
      '--fixed-point [bits]',
      'search for the best FIR or IIR coefficients with this fraction length, or with the shortest',
      number,
    )
    .option(
      '--fewest-adders',
      'as --fixed-point, with the FIR taps that are cheapest in multiplierless hardware',
    )
    .option('--json', 'print the design result as JSON')
    .option('--force', 'replace an existing output')
    .addHelpText('after', EXAMPLES)
    .action(async (spec: string, options: DesignOptions) =>
      (await import('../actions/design.ts')).runDesign(spec, options),
    );
  addArithmeticOptions(design);
  addTargetOptions(design);

  program
    .command('responses')
    .description('list the responses, or the arguments and methods of one')
    .argument('[response]', 'such as lowpassfir')
    .option('--json', 'print the catalog as JSON')
    .action(async (name: string | undefined, options: { json?: boolean }) =>
      (await import('../actions/responses.ts')).printResponses(name, options.json),
    );
}
