/** "TAPW", in the database's header: it tells our files from other SQLite files. */
export const APPLICATION_ID = 0x54415057;

/**
 * Entry n takes the schema from version n to n + 1. Released entries never change: add one, and keep a
 * database of the last version among the test fixtures.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE projects (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    note TEXT NOT NULL,
    created_at TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    deleted_at TEXT
  ) STRICT;

  CREATE TABLE designs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id INTEGER NOT NULL REFERENCES projects ON DELETE CASCADE,
    name TEXT NOT NULL,
    note TEXT NOT NULL,
    created_at TEXT NOT NULL,
    deleted_at TEXT
  ) STRICT;
  CREATE INDEX designs_of_project ON designs (project_id);

  -- The columns from response on repeat what the result holds, so that lists never read a result.
  CREATE TABLE revisions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    design_id INTEGER NOT NULL REFERENCES designs ON DELETE CASCADE,
    number INTEGER NOT NULL,
    name TEXT NOT NULL,
    note TEXT NOT NULL,
    created_at TEXT NOT NULL,
    deleted_at TEXT,
    restored_from INTEGER,
    response TEXT NOT NULL,
    filter_order INTEGER NOT NULL,
    meets_spec INTEGER,
    stable INTEGER NOT NULL,
    change TEXT NOT NULL,
    keywords TEXT NOT NULL,
    UNIQUE (design_id, number)
  ) STRICT;
  CREATE INDEX history ON revisions (design_id, deleted_at, number);

  CREATE TABLE results (
    revision_id INTEGER PRIMARY KEY REFERENCES revisions ON DELETE CASCADE,
    sha256 TEXT NOT NULL,
    json TEXT NOT NULL
  ) STRICT;

  CREATE TABLE filtered_files (
    id INTEGER PRIMARY KEY,
    revision_id INTEGER NOT NULL REFERENCES revisions ON DELETE CASCADE,
    input TEXT NOT NULL,
    output TEXT NOT NULL,
    frames INTEGER NOT NULL,
    clipped_samples INTEGER NOT NULL,
    options TEXT NOT NULL,
    created_at TEXT NOT NULL
  ) STRICT;
  CREATE INDEX files_of_revision ON filtered_files (revision_id);
  `,
  `
  ALTER TABLE revisions ADD COLUMN peaks INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE revisions ADD COLUMN poor_arithmetic INTEGER NOT NULL DEFAULT 0;
  UPDATE revisions SET peaks = 1
    WHERE id IN (SELECT revision_id FROM results WHERE instr(json, '"peak-outside-bands"') > 0);
  `,
];
