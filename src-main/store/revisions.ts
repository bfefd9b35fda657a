import { createHash } from 'node:crypto';
import { systemError } from '../../src-shared/errors.ts';
import { exactJson } from '../../src-shared/exact-json.ts';
import { readDesignResult } from '../../src-shared/coefficients/stored.ts';
import type { DesignResult } from '../../src-shared/filter/result.ts';
import { describeChange, specRows, verdictSummary } from '../../src-shared/projects/changes.ts';
import type {
  FilteredFile,
  HistoryPage,
  Revision,
  RevisionSummary,
} from '../../src-shared/projects/records.ts';
import { now, type Database } from './database.ts';
import { checkedName, checkedNote, missingItem, requireItem, touch } from './items.ts';

/** A revision as files and copies carry it: all but what the database derives. */
export type RevisionContent = Pick<
  Revision,
  'number' | 'name' | 'note' | 'createdAt' | 'restoredFrom' | 'result' | 'files'
>;

type SummaryRow = Omit<RevisionSummary, 'meetsSpec' | 'stable' | 'peaks' | 'poorArithmetic'> & {
  meetsSpec: number | null;
  stable: number;
  peaks: number;
  poorArithmetic: number;
};

const SUMMARY = `
  SELECT id, design_id AS designId, number, name, note, created_at AS createdAt, response,
    filter_order AS "order", meets_spec AS meetsSpec, stable, peaks, poor_arithmetic AS poorArithmetic,
    change, restored_from AS restoredFrom,
    (SELECT count(*) FROM filtered_files WHERE revision_id = revisions.id) AS fileCount
  FROM revisions`;

function toSummary(row: SummaryRow): RevisionSummary {
  return {
    ...row,
    meetsSpec: row.meetsSpec === null ? null : row.meetsSpec === 1,
    stable: row.stable === 1,
    peaks: row.peaks === 1,
    poorArithmetic: row.poorArithmetic === 1,
  };
}

function summaryOf(database: Database, id: number): RevisionSummary {
  const row = database.one<SummaryRow>(`${SUMMARY} WHERE id = ?`, id);
  if (!row) throw missingItem('revision');
  return toSummary(row);
}

function digestOf(json: string): string {
  return createHash('sha256').update(json).digest('hex');
}

/** SQLite checks its own structure but not the text in it, where one wrong digit would be another filter. */
function intactJson(database: Database, id: number): string | undefined {
  const row = database.one<{ sha256: string; json: string }>(
    'SELECT * FROM results WHERE revision_id = ?',
    id,
  );
  return row && digestOf(row.json) === row.sha256 ? row.json : undefined;
}

function insertFile(database: Database, revisionId: number, file: FilteredFile): void {
  database.run(
    `INSERT INTO filtered_files (revision_id, input, output, frames, clipped_samples, options, created_at)
     VALUES (:revisionId, :input, :output, :frames, :clippedSamples, :options, :createdAt)`,
    { ...file, revisionId, options: JSON.stringify(file.options) },
  );
}

/** Call it within a write. `previous` is the result that the history compares this one with. */
export function insertRevision(
  database: Database,
  designId: number,
  { result, files, ...content }: RevisionContent,
  previous: DesignResult | undefined,
): number {
  const { meetsSpec, stable, peaks, poorArithmetic } = verdictSummary(result.report);
  const id = database.run(
    `INSERT INTO revisions (design_id, number, name, note, created_at, restored_from, response, filter_order,
       meets_spec, stable, peaks, poor_arithmetic, change, keywords)
     VALUES (:designId, :number, :name, :note, :createdAt, :restoredFrom, :response, :order,
       :meetsSpec, :stable, :peaks, :poorArithmetic, :change, :keywords)`,
    {
      ...content,
      designId,
      name: checkedName(content.name, 'revision'),
      note: checkedNote(content.note),
      response: result.spec.response,
      order: result.order,
      meetsSpec: meetsSpec === null ? null : Number(meetsSpec),
      stable: Number(stable),
      peaks: Number(peaks),
      poorArithmetic: Number(poorArithmetic),
      change: describeChange(previous, result),
      keywords: [...new Set(specRows(result.spec).map(([, value]) => value))].join(' ').slice(0, 500),
    },
  );
  const json = exactJson(result);
  database.run('INSERT INTO results VALUES (?, ?, ?)', id, digestOf(json), json);
  for (const file of files) insertFile(database, id, file);
  return id;
}

export function readHistory(
  database: Database,
  { designId, offset = 0, limit = -1 }: { designId: number; offset?: number; limit?: number },
): HistoryPage {
  const notDeleted = 'WHERE design_id = ? AND deleted_at IS NULL';
  return database.read(() => ({
    total: database.value<number>(`SELECT count(*) FROM revisions ${notDeleted}`, designId) ?? 0,
    revisions: database
      .all<SummaryRow>(
        `${SUMMARY} ${notDeleted} ORDER BY number DESC LIMIT ? OFFSET ?`,
        designId,
        limit,
        offset,
      )
      .map(toSummary),
  }));
}

/** What was stored. Nothing is designed or measured again. */
export function readRevision(database: Database, { id }: { id: number }): Revision {
  return database.read(() => {
    requireItem(database, { kind: 'revision', id });
    const summary = summaryOf(database, id);
    const json = intactJson(database, id);
    if (json === undefined)
      throw systemError(
        'revision-damaged',
        `Revision ${summary.number} is damaged in ${database.path}: it fails its checksum. Use another ` +
          'revision or a backup, and delete this one.',
      );
    const files = database.all<Omit<FilteredFile, 'options'> & { options: string }>(
      `SELECT input, output, frames, clipped_samples AS clippedSamples, options, created_at AS createdAt
       FROM filtered_files WHERE revision_id = ? ORDER BY id`,
      id,
    );
    return {
      ...summary,
      result: JSON.parse(json) as DesignResult,
      files: files.map((file) => ({ ...file, options: JSON.parse(file.options) as FilteredFile['options'] })),
    };
  });
}

export interface NewRevision {
  designId: number;
  result: DesignResult;
  name?: string;
  note?: string;
  restoredFrom?: number;
}

/** Adds a revision, unless it would only repeat the latest one, which is then returned. */
export function addRevision(database: Database, given: NewRevision): RevisionSummary {
  const { designId, name = '', note = '', restoredFrom = null } = given;
  const json = exactJson(given.result);
  // Checked as it will be read, so that nothing is stored that could not be loaded.
  const result = readDesignResult(JSON.parse(json));
  return database.write(() => {
    requireItem(database, { kind: 'design', id: designId });
    const [latest] = readHistory(database, { designId, limit: 1 }).revisions;
    const latestJson = latest && intactJson(database, latest.id);
    if (latestJson === json && !name && !note) return latest;

    touch(database, { kind: 'design', id: designId });
    const last = database.value<number>('SELECT max(number) FROM revisions WHERE design_id = ?', designId);
    const content = {
      number: (last ?? 0) + 1,
      name,
      note,
      createdAt: now(),
      restoredFrom,
      result,
      files: [],
    };
    const previous = latestJson ? (JSON.parse(latestJson) as DesignResult) : undefined;
    return summaryOf(database, insertRevision(database, designId, content, previous));
  });
}

/** Makes a copy of the revision the latest of its design. The revisions in between stay. */
export function restoreRevision(database: Database, { id }: { id: number }): RevisionSummary {
  return database.write(() => {
    const { designId, result, number } = readRevision(database, { id });
    return addRevision(database, { designId, result, restoredFrom: number });
  });
}

export function recordFile(
  database: Database,
  { revisionId, ...file }: Omit<FilteredFile, 'createdAt'> & { revisionId: number },
): void {
  database.write(() => {
    touch(database, { kind: 'revision', id: revisionId });
    insertFile(database, revisionId, { ...file, createdAt: now() });
  });
}
