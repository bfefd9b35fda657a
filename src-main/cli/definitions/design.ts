import type { Command } from 'commander';
import type { ArithmeticOptions } from '../../../src-shared/filter/arithmetic.ts';
import { addArithmeticOptions } from './arithmetic.ts';
import { SHARED_HELP } from './help.ts';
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
  tapwright design script.py --pick 2 -o filter.json
  tapwright design filter.json --precision q15 -o q15.json
  tapwright design filter.json --precision q15 --target cmsis
  tapwright design filter.json --equalize-delay
  tapwright design "designfilt('arbmagiir','FilterOrder',12,'SampleRate',48000)" --target speaker.frd --invert-target
  tapwright design "designfilt('parametriceq','FitBands',10,'SampleRate',48000)" --measurement room.txt --target house.txt

Given only a precision or word lengths, it rounds a stored design or coefficients and designs nothing.
"tapwright responses" lists what a specification may hold.`;

export function addDesignCommands(program: Command): void {
  const design = program
    .command('design')
    .summary('design a filter and measure it')
    .description('design a filter and measure it against its specification')
    .argument('<spec>', 'a specification, call or script: a file, the text itself, or - for standard input')
    .option('-o, --output <file>', 'save the design as JSON')
    .option('--sample-rate <hz>', 'the rate of a specification or call that has none', hertz)
    .option('--time-limit <seconds>', 'stop an optimizer after this long and keep its best filter', seconds)
    .option('--json', SHARED_HELP.json)
    .option('--force', SHARED_HELP.force)
    .addHelpText('after', EXAMPLES)
    .action(async (spec: string, options: DesignOptions) =>
      (await import('../actions/design.ts')).runDesign(spec, options),
    );
  addArithmeticOptions(design)
    .option(
      '--fixed-point [bits]',
      'optimize the coefficients for this fraction length (default: the shortest that meets the limits)',
      number,
    )
    .option('--fewest-adders', 'the same, for the fewest adders in a multiplierless FIR filter');
  addTargetOptions(design);
  program
    .command('responses')
    .summary('list the responses and their arguments')
    .description('list the responses, or the arguments and methods of one')
    .argument('[response]', 'such as lowpassfir')
    .option('--json', SHARED_HELP.json)
    .action(async (name: string | undefined, options: { json?: boolean }) =>
      (await import('../actions/responses.ts')).printResponses(name, options.json),
    );
}
