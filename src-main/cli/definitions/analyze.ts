import { Option, type Command } from 'commander';
import type { AnalyzeOptions } from '../actions/analyze.ts';
import { addArithmeticOptions } from './arithmetic.ts';
import { SHARED_HELP } from './help.ts';
import { hertz } from './values.ts';

const EXAMPLES = `
Examples:
  tapwright analyze design.json
  tapwright analyze "fir1(40, 0.3)" --sample-rate 48000 --at 1000,7200
  tapwright analyze design.json --precision q15
  tapwright analyze coefficients.txt --roots --impulse 32 --json`;

export function addAnalyzeCommand(program: Command): void {
  const command = program
    .command('analyze')
    .alias('analyse')
    .summary("print a filter's stability, cutoffs and delay")
    .description("print a filter's stability, phase type, 3 dB and 6 dB points, delay and settling")
    .argument('<filter>', SHARED_HELP.filter)
    .option('--at <frequencies>', 'add the gain, phase and delays at these comma-separated frequencies')
    .option('--points <count>', 'the same at this many frequencies from DC to Nyquist')
    .option('--impulse [length]', 'add the impulse and step responses; by default until they have decayed')
    .option('--roots', 'add the zeros and poles')
    .option('--sample-rate <hz>', SHARED_HELP.sampleRate, hertz)
    .option('--json', SHARED_HELP.json);
  addArithmeticOptions(command)
    .addOption(new Option('--target <name>', "use the arithmetic of Arm's CMSIS-DSP").choices(['cmsis']))
    .addHelpText('after', EXAMPLES)
    .action(async (source: string, options: AnalyzeOptions) => {
      const { printAnalysis } = await import('../actions/analyze.ts');
      await printAnalysis(source, options);
    });
}
