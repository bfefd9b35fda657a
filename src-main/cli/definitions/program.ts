// The commands, their flags and their help. This folder loads at every start, so it imports the work in
// ../actions only when a command runs.
import { Command } from 'commander';
import { version } from '../../../package.json';
import type { ErrorKind } from '../../../src-shared/errors.ts';
import { addAnalyzeCommand } from './analyze.ts';
import { addDesignCommands } from './design.ts';
import { addExportCommands } from './export.ts';
import { HELP_FORMAT } from './help.ts';
import { addProjectCommands } from './project.ts';
import { addSignalCommands } from './signal.ts';
import { addScriptOptions } from './script.ts';

export const EXIT_CODES: Record<ErrorKind, number> = { system: 1, input: 2, infeasible: 3, cancelled: 130 };

const EXAMPLES = `
Examples:
  tapwright design "butter(4, 0.2)" -o lowpass.json
  tapwright filter lowpass.json in.wav -o out.wav
  tapwright export lowpass.json --format c -o lowpass.c

Add --help to a command for its options and examples.`;

export function createProgram(): Command {
  const program = new Command('tapwright')
    .description('Design digital filters, measure them, and run signal files through them.')
    .version(version)
    .showHelpAfterError('Add --help to see the usage and examples.')
    .configureHelp(HELP_FORMAT)
    .addHelpText('after', EXAMPLES)
    .exitOverride();

  addDesignCommands(program.commandsGroup('Filters:'));
  addAnalyzeCommand(program);
  addExportCommands(program);
  addSignalCommands(program.commandsGroup('Signal files:'));
  addProjectCommands(program.commandsGroup('Other commands:'));
  program.helpCommand(true);
  const commands = [...program.commands, ...program.commands.flatMap((command) => command.commands)];
  for (const command of commands) {
    const position = command.registeredArguments.findIndex((argument) =>
      ['spec', 'filter'].includes(argument.name()),
    );
    if (position >= 0) addScriptOptions(command, position);
  }

  return program;
}
