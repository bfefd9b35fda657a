import { afterEach } from 'vitest';
import { Database } from '../../../src-main/store/database.ts';
import { createDesign } from '../../../src-main/store/designs.ts';
import { addProject, createProject } from '../../../src-main/store/projects.ts';

export function sampleResult(b = [0.25, 0.5, 0.25], spec = {}) {
  return {
    formatVersion: 1,
    spec: { response: 'lowpassfir', filterOrder: b.length - 1, ...spec },
    sampleRate: null,
    order: b.length - 1,
    b,
    report: { meetsSpec: true, stable: true, error: 0.5, multipliers: b.length, bands: [], warnings: [] },
  };
}

/** Opens databases that are closed after each test. */
export function useDatabases() {
  const opened = [];
  afterEach(() => opened.splice(0).forEach((database) => database.close()));
  return (path, options) => {
    opened.push(new Database(path, options));
    return opened.at(-1);
  };
}

export function newDesign(database, project = 'Radio', name = 'Channel') {
  const projectId = createProject(database, { name: project }).id;
  return { projectId, designId: createDesign(database, { projectId, name }).id };
}

/** The project "Long" with the design "Busy". Revision 4322 is named "Needle". */
export function addLongProject(path, length, tapsOf) {
  const database = new Database(path);
  const labels = { note: '', createdAt: '2026-01-05T10:00:00.000Z' };
  const revisions = Array.from({ length }, (_, index) => ({
    ...labels,
    number: index + 1,
    name: index === 4321 ? 'Needle' : '',
    restoredFrom: null,
    files: [],
    result: sampleResult(tapsOf(index)),
  }));
  addProject(database, { ...labels, name: 'Long', designs: [{ ...labels, name: 'Busy', revisions }] });
  database.close();
}

export function codeOf(work) {
  try {
    work();
  } catch (error) {
    return error.code;
  }
  return 'no error';
}
