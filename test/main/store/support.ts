import { afterEach } from 'vitest';
import { Database } from '../../../src-main/store/database.ts';
import { createDesign } from '../../../src-main/store/designs.ts';
import { createProject } from '../../../src-main/store/projects.ts';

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

export function codeOf(work) {
  try {
    work();
  } catch (error) {
    return error.code;
  }
  return 'no error';
}
