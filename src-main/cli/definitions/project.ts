import type { Command } from 'commander';
import { HELP_FORMAT, SHARED_HELP } from './help.ts';
import { hertz } from './values.ts';
import type { ProjectAction } from '../actions/project.ts';

const EXAMPLES = `
Projects and designs are given by name or id, and may be left out where there is only one.

Examples:
  tapwright project add Radio "Channel filter" "fir1(40, 0.3)" --name "First try"
  tapwright project history Radio
  tapwright project show Radio "Channel filter" 1 -o channel.json
  tapwright project export Radio -o radio.tapwright
  tapwright project import radio.tapwright`;

export function addProjectCommands(program: Command): void {
  const project = program
    .command('project')
    .summary('list, store and move saved designs')
    .description('work with the projects that the window shows, also while it is open')
    .option('--database <file>', 'another project database (or set TAPWRIGHT_DATABASE)')
    .option('--json', SHARED_HELP.json)
    .configureHelp({ ...HELP_FORMAT, showGlobalOptions: true })
    .addHelpText('after', EXAMPLES);

  function add(name: ProjectAction, parameters: string, description: string): Command {
    const command = project.command(name).arguments(parameters).description(description);
    return command.action(async () => {
      const { runProjectAction } = await import('../actions/project.ts');
      await runProjectAction(name, command.args, command.optsWithGlobals());
    });
  }

  function addOutput(command: Command): void {
    command
      .option('-o, --output <file>', 'write to this file, not to standard output')
      .option('--force', SHARED_HELP.force);
  }

  add('list', '[project]', "list the projects, or one project's designs");
  add('history', '[project] [design]', 'list revisions, newest first');
  add('search', '<words...>', 'find words in names, notes, specifications and filtered files');
  add('add', '<project> <design> <filter>', 'store a filter as a new revision')
    .option('--name <text>', 'a name for the revision')
    .option('--note <text>', 'a note on the revision')
    .option('--sample-rate <hz>', 'the rate of a specification or call that has none', hertz);
  addOutput(
    add('show', '[project] [design] [revision]', 'print a stored design result; the latest by default'),
  );
  addOutput(add('export', '[project]', 'write a project with its history as one file'));
  add('import', '<file>', 'add the project in a project file');
}
