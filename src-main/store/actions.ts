import { createDesign, duplicateDesign, listDesigns } from './designs.ts';
import { deleteItem, describeItem, purgeDeleted, undeleteItem } from './items.ts';
import { exportProject, importProject } from './project-file.ts';
import { createProject, duplicateProject, listProjects } from './projects.ts';
import { addRevision, readHistory, readRevision, recordFile, restoreRevision } from './revisions.ts';
import { listDeleted, search } from './search.ts';

/** All that the store does, as `(database, input) => output`. */
export const ACTIONS = {
  listProjects,
  createProject,
  duplicateProject,
  importProject,
  exportProject,
  listDesigns,
  createDesign,
  duplicateDesign,
  readHistory,
  readRevision,
  addRevision,
  restoreRevision,
  recordFile,
  describeItem,
  deleteItem,
  undeleteItem,
  listDeleted,
  purgeDeleted,
  search,
};

export type ActionName = keyof typeof ACTIONS;
export type ActionInput<Name extends ActionName> = Parameters<(typeof ACTIONS)[Name]>[1];
export type ActionOutput<Name extends ActionName> = ReturnType<(typeof ACTIONS)[Name]>;
