import type { Command, Option } from 'commander';
import { format } from 'prettier';
import { describeOption } from '../src-main/cli/definitions/help.ts';
import { createProgram, EXIT_CODES } from '../src-main/cli/definitions/program.ts';
import type { ErrorKind } from '../src-shared/errors.ts';
import { BATCH_OPTIONS, OPTION_GROUPS, type OptionDefinition } from '../src-shared/signal/options.ts';

const INTRODUCTION = `# Command-line reference

<!-- Generated from src-main/cli/definitions by \`npm run docs:reference\`. -->

To design a filter, run a recording through it, and export it as C:

\`\`\`sh
tapwright design "butter(4, 0.2)" -o lowpass.json
tapwright filter lowpass.json in.wav -o out.wav
tapwright export lowpass.json --format c -o lowpass.c
\`\`\`

Every command prints its usage with \`--help\`. With \`--json\`, standard output holds one JSON value and nothing else.
Progress, warnings and errors go to standard error. The [reference](reference.md) lists what a specification may hold.`;

const EXIT_MEANINGS: Record<ErrorKind, string> = {
  system: 'An error of the system or the program',
  input: 'An invalid specification, file or usage',
  infeasible: 'No filter can meet the constraints',
  cancelled: 'Canceled with Ctrl-C',
};

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function optionRow(option: Option): string[] {
  return [
    `\`${option.flags}\``,
    capitalized(describeOption(option)) + (option.mandatory ? '. Required' : ''),
  ];
}

/** A filtering option also has a name in the library and a label in the window. */
function signalOptionRow(flags: string, name: string, option: OptionDefinition): string[] {
  const { type, label, help, preset, accessesFiles } = option;
  const isInWindow = !accessesFiles && name !== 'suffix';
  return [
    `\`${flags}\``,
    name in BATCH_OPTIONS ? '' : `\`${name}\``,
    isInWindow ? label : '',
    preset === undefined ? type.expected : `${type.expected}; the flag alone means ${preset}`,
    capitalized(help),
  ];
}

function groupTable(title: string, options: Option[]): string {
  const definitionOf = (option: Option): OptionDefinition | undefined =>
    OPTION_GROUPS[title]?.[option.attributeName()];
  const rows = options.flatMap((option) => {
    const definition = definitionOf(option);
    return definition?.help === option.description
      ? [signalOptionRow(option.flags, option.attributeName(), definition)]
      : [];
  });
  return rows.length === options.length
    ? table(['Flag', 'Library', 'Window', 'Value', 'Meaning'], rows)
    : table(['Flag', 'Meaning'], options.map(optionRow));
}

/** `listed` holds the command that first showed each table, so that a table appears once. */
function optionGroups(command: string, options: Option[], listed: Map<string, string>): string[] {
  return [...new Set(options.flatMap(({ helpGroupHeading }) => helpGroupHeading ?? []))].flatMap(
    (heading) => {
      const title = heading.slice(0, -1);
      const text = groupTable(
        title,
        options.filter(({ helpGroupHeading }) => helpGroupHeading === heading),
      );
      const first = listed.get(text);
      if (first)
        return `It also takes the options under ${title} in [${first}](#${first.replaceAll(' ', '-')}).`;
      listed.set(text, command);
      return [`### ${title}`, text];
    },
  );
}

/** What `--help` prints after the options. Commander offers it only as output. */
function textAfterHelp(command: Command): string {
  let text = '';
  command.configureOutput({ writeOut: (part) => void (text += part) }).outputHelp();
  return text.slice(command.helpInformation().length).trim();
}

function commandSections(command: Command, parent: string, listed: Map<string, string>): string[] {
  const name = `${parent} ${command.name()}`;
  const options = command.options.filter(({ hidden }) => !hidden);
  const rows = [
    ...command.registeredArguments
      .filter(({ description }) => description)
      .map((argument) => [`\`${argument.name()}\``, capitalized(argument.description)]),
    ...options.filter(({ helpGroupHeading }) => !helpGroupHeading).map(optionRow),
  ];
  const examples = textAfterHelp(command);
  return [
    `${parent.includes(' ') ? '###' : '##'} ${name}`,
    `${capitalized(command.description())}: \`${name} ${command.usage()}\``,
    ...(rows.length > 0 ? [table(['Argument', 'Meaning'], rows)] : []),
    ...(examples ? [`\`\`\`text\n${examples}\n\`\`\``] : []),
    ...optionGroups(name, options, listed),
    ...command.commands.flatMap((child) => commandSections(child, name, listed)),
  ];
}

/** The text of `docs/command-line.md`. */
export function commandLinePage(): Promise<string> {
  const program = createProgram();
  const listed = new Map<string, string>();
  const exitCodes = Object.entries(EXIT_MEANINGS).map(([kind, meaning]) => [
    String(EXIT_CODES[kind as ErrorKind]),
    meaning,
  ]);
  const parts = [
    INTRODUCTION,
    table(['Exit code', 'Meaning'], [['0', 'Success'], ...exitCodes]),
    ...program.commands.flatMap((command) => commandSections(command, program.name(), listed)),
  ];
  return format(parts.join('\n\n'), { parser: 'markdown' });
}
