import type { Command, HelpConfiguration, Option } from 'commander';

/** Descriptions that several commands share. */
export const SHARED_HELP = {
  filter:
    'a design, specification, call, script or coefficients: a file, the text itself, or - for standard input',
  json: 'print the result as JSON',
  force: 'replace an existing output',
  sampleRate: 'the rate of a filter that has none; its frequencies stay the same fractions of Nyquist',
};

function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

/** The description, with the choices and the value that the flag alone stands for. */
export function describeOption({ description, argChoices, presetArg }: Option): string {
  const choices = argChoices ? ` (${argChoices.join(', ')})` : '';
  return description + choices + (presetArg === undefined ? '' : ` (default: ${presetArg})`);
}

/** Shorter than Commander's own format, and without the aliases, which are earlier spellings. */
export const HELP_FORMAT: HelpConfiguration = {
  commandUsage: (command) => `${fullName(command)} ${command.usage()}`,
  subcommandTerm: (command) => `${command.name()} ${command.usage().replace('[options]', '').trim()}`.trim(),
  optionDescription: describeOption,
};
