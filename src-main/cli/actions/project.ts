import { exactJson } from '../../../src-shared/exact-json.ts';
import { changeOf, verdictOf } from '../../../src-shared/projects/changes.ts';
import type { DesignSummary, ProjectSummary, RevisionSummary } from '../../../src-shared/projects/records.ts';
import { writeOutputFile } from '../../files/output-file.ts';
import { Database } from '../../store/database.ts';
import { listDesigns } from '../../store/designs.ts';
import { databasePath } from '../../store/location.ts';
import { addByName, choose, findRevision } from '../../store/lookup.ts';
import { exportProject, importProject, writeProject } from '../../store/project-file.ts';
import { listProjects } from '../../store/projects.ts';
import { readHistory } from '../../store/revisions.ts';
import { search } from '../../store/search.ts';
import { printJson, printLine, printTable, printWarnings } from '../output/terminal.ts';
import type { ScriptOptions } from '../../../src-shared/spec/script/reading.ts';

interface Options extends ScriptOptions {
  sampleRate?: number;
  database?: string;
  json?: boolean;
  output?: string;
  force?: boolean;
  name?: string;
  note?: string;
}

/** What an action found or did, for programs and for people. */
interface ActionResult {
  value: unknown;
  print(): void;
}

type Action = (
  database: Database,
  args: string[],
  options: Options,
) => ActionResult | undefined | Promise<ActionResult>;

function localTime(time: string): string {
  // Swedish dates are written as in ISO 8601.
  return new Date(time).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

function printRows(header: string[], rows: (string | number)[][], whenEmpty: string): void {
  if (rows.length === 0) printLine(whenEmpty);
  else printTable([header, ...rows.map((row) => row.map(String))]);
}

function printProjects(projects: ProjectSummary[], path: string): void {
  printRows(
    ['Id', 'Project', 'Designs', 'Revisions', 'Changed'],
    projects.map(({ id, name, designs, revisions, updatedAt }) => [
      id,
      name,
      designs,
      revisions,
      localTime(updatedAt),
    ]),
    `There are no projects in ${path}.`,
  );
}

function printDesigns(designs: DesignSummary[]): void {
  const rows = designs.map(({ id, name, revisions, latest }) => [
    id,
    name,
    revisions,
    ...(latest ? [latest.response, latest.order, verdictOf(latest)] : []),
  ]);
  printRows(
    ['Id', 'Design', 'Revisions', 'Response', 'Order', 'Verdict'],
    rows,
    'The project has no designs.',
  );
}

function printHistory(name: string, revisions: RevisionSummary[]): void {
  const rows = revisions.map((revision) => [
    revision.number,
    localTime(revision.createdAt),
    revision.order,
    verdictOf(revision),
    revision.fileCount || '',
    revision.name,
    changeOf(revision),
  ]);
  printLine(name);
  printRows(['#', 'Saved', 'Order', 'Verdict', 'Files', 'Name', 'Change'], rows, 'No revisions.');
  printLine();
}

function designsOf(database: Database, project?: string): DesignSummary[] {
  return listDesigns(database, { projectId: choose(listProjects(database), 'project', project).id });
}

const ACTIONS = {
  list(database, [project]) {
    if (project === undefined) {
      const projects = listProjects(database);
      return {
        value: { database: database.path, projects },
        print: () => printProjects(projects, database.path),
      };
    }
    const designs = designsOf(database, project);
    return { value: { designs }, print: () => printDesigns(designs) };
  },

  history(database, [project, design]) {
    const all = designsOf(database, project);
    const designs = (design === undefined ? all : [choose(all, 'design', design)]).map(({ id, name }) => ({
      id,
      name,
      revisions: readHistory(database, { designId: id }).revisions,
    }));
    const print = (): void =>
      designs.length === 0
        ? printDesigns([])
        : designs.forEach(({ name, revisions }) => printHistory(name, revisions));
    return { value: { designs }, print };
  },

  search(database, words) {
    const found = search(database, { text: words.join(' ') });
    const rows = found.map(({ kind, title, within }) => [kind, title, within]);
    return { value: { found }, print: () => printRows(['Kind', 'Name', 'In'], rows, 'Nothing was found.') };
  },

  async add(database, [project, design, filter], { name, note, ...script }) {
    const { loadFilterAtRate } = await import('../../sources/load.ts');
    const { withVerifiedReport } = await import('../../../src-shared/verification/stored-report.ts');
    const result = withVerifiedReport(await loadFilterAtRate(filter, script));
    printWarnings(result.report.warnings);
    const revision = addByName(database, { project, design }, result, { name, note });
    const summary = `Revision ${revision.number} of "${design}": order ${revision.order}, ${verdictOf(revision)}.`;
    return { value: revision, print: () => printLine(summary) };
  },

  show(database, [project, design, revision], { output, force }) {
    const designId = choose(designsOf(database, project), 'design', design).id;
    const { result, number } = findRevision(database, designId, revision);
    const text = `${exactJson(result)}\n`;
    if (output === undefined) return void process.stdout.write(text);
    writeOutputFile(output, text, { force, inputs: database.files });
    return { value: result, print: () => printLine(`Wrote revision ${number} to ${output}.`) };
  },

  export(database, [name], { output, force }) {
    const project = choose(listProjects(database), 'project', name);
    if (output === undefined) {
      // Collected first, so that nothing is printed after an error.
      const pieces: string[] = [];
      writeProject(database, project.id, (piece) => pieces.push(piece));
      return void process.stdout.write(pieces.join(''));
    }
    exportProject(database, { id: project.id, path: output, force });
    return { value: { ...project, output }, print: () => printLine(`Wrote "${project.name}" to ${output}.`) };
  },

  import(database, [path]) {
    const project = importProject(database, { path });
    return { value: project, print: () => printProjects([project], database.path) };
  },
} satisfies Record<string, Action>;

export type ProjectAction = keyof typeof ACTIONS;

export async function runProjectAction(name: ProjectAction, args: string[], options: Options): Promise<void> {
  const database = new Database(databasePath(options.database));
  try {
    const result = await ACTIONS[name](database, args, options);
    if (result && options.json) printJson(result.value);
    else result?.print();
  } finally {
    database.close();
  }
}
