/** The command line's options for scripts. */
import { CommanderError, InvalidArgumentError, Option, type Command } from 'commander';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

function assignment(text: string, earlier: ScriptOptions['set'] = {}): ScriptOptions['set'] {
  const split = text.lastIndexOf('=');
  if (split < 1 || split === text.length - 1)
    throw new InvalidArgumentError('Give NAME=VALUE, such as fs=48000.');
  return { ...earlier, [text.slice(0, split)]: text.slice(split + 1) };
}

function numbers(text: string): number[] {
  if (!/^\d+(?:,\d+)*$/.test(text))
    throw new InvalidArgumentError('Give numbers from --list, such as 2 or 1,2.');
  return text.split(',').map(Number);
}

/** Adds the options for scripts to a command. `position` is that of its `<spec>` or `<filter>` argument. */
export function addScriptOptions(command: Command, position = 0): void {
  command
    .optionsGroup('Scripts:')
    .addOption(
      new Option('--language <name>', "the script's language, if its name and text do not show it").choices([
        'matlab',
        'octave',
        'python',
        'r',
      ]),
    )
    .option('--list', "list the script's designs, and do nothing else")
    .option('--pick <numbers>', 'one design from that list, or several in series: 2 or 1,2', numbers)
    .option(
      '--set <name=value>',
      'a value that is known only when the script runs; may be repeated',
      assignment,
    )
    .on('option:list', () => {
      // A list needs only the script.
      for (const option of command.options) option.makeOptionMandatory(false);
      for (const argument of command.registeredArguments.slice(position + 1)) argument.argOptional();
    })
    .hook('preAction', async () => {
      const { list, ...options } = command.optsWithGlobals();
      if (!list) return;
      await (await import('../actions/list-designs.ts')).listDesigns(command.args[position], options);
      throw new CommanderError(0, 'listed', '');
    });
}
