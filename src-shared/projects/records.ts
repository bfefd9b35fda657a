import type { DesignResult } from '../filter/result.ts';

export const MAX_NAME_LENGTH = 200;
export const MAX_NOTE_LENGTH = 10_000;

export const ITEM_KINDS = ['project', 'design', 'revision'] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

export interface ItemReference {
  kind: ItemKind;
  id: number;
}

/** Times are ISO 8601, in UTC. */
export interface Described {
  id: number;
  name: string;
  note: string;
  createdAt: string;
}

export interface ProjectSummary extends Described {
  updatedAt: string;
  designs: number;
  revisions: number;
}

/** What a list shows of a revision. `name` is empty until the user gives one. */
export interface RevisionSummary extends Described {
  designId: number;
  /** Counts from 1 within the design. A deleted revision leaves a gap. */
  number: number;
  response: string;
  order: number;
  meetsSpec: boolean | null;
  stable: boolean;
  /** The gain rises above the passband between the bands. */
  peaks?: boolean;
  /** Its arithmetic is too poor for it, as by too much round-off noise. */
  poorArithmetic?: boolean;
  /** How it differs from the revision before, for people. */
  change: string;
  /** The number of the revision that this one restored. */
  restoredFrom: number | null;
  fileCount: number;
}

export interface DesignSummary extends Described {
  projectId: number;
  revisions: number;
  latest: RevisionSummary | null;
}

/** The record of one file that was run through a revision. */
export interface FilteredFile {
  input: string;
  output: string;
  frames: number;
  clippedSamples: number;
  /** The options that it was filtered with. */
  options: Record<string, unknown>;
  createdAt: string;
}

export interface Revision extends RevisionSummary {
  result: DesignResult;
  files: FilteredFile[];
}

export interface HistoryPage {
  total: number;
  /** Newest first. */
  revisions: RevisionSummary[];
}

/** A search hit or a deleted item, with its project and design. */
export interface FoundItem extends ItemReference {
  projectId: number;
  designId: number | null;
  title: string;
  within: string;
}
