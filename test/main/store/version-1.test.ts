import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadFilterSource } from '../../../src-main/sources/load.ts';
import { importProject } from '../../../src-main/store/project-file.ts';
import { projectContent } from '../../../src-main/store/projects.ts';
import { addRevision, readHistory } from '../../../src-main/store/revisions.ts';
import { listDeleted } from '../../../src-main/store/search.ts';
import { withArithmetic } from '../../../src-shared/verification/with-arithmetic.ts';
import { useScratchFolder } from '../../support/scratch.ts';
import { useDatabases } from './support.ts';

// The fixtures are what the first release wrote. They never change: every later release must open them whole.

const at = useScratchFolder();
const open = useDatabases();
const fixture = (name) => join(import.meta.dirname, 'fixtures', name);
const { format, formatVersion, ...PROJECT } = JSON.parse(
  fs.readFileSync(fixture('project-1.tapwright'), 'utf8'),
);

function contentOf(database, id) {
  const { designs, ...project } = projectContent(database, id);
  return { ...project, designs: designs.map((design) => ({ ...design, revisions: [...design.revisions] })) };
}

test('the database', () => {
  fs.copyFileSync(fixture('projects-1.db'), at('projects.db'));
  const database = open(at('projects.db'));
  const content = contentOf(database, 1);
  expect(content).toMatchObject(PROJECT);
  expect(content.designs[1].revisions[0].result.b).toStrictEqual([-0, 5e-324, 0.1]);
  expect(listDeleted(database)).toMatchObject([{ kind: 'revision', id: 3 }]);
});

test('after the upgrade, only a new revision is marked as poor in its arithmetic', async () => {
  fs.copyFileSync(fixture('projects-1.db'), at('projects.db'));
  const database = open(at('projects.db'));
  const marks = () =>
    readHistory(database, { designId: 1 }).revisions.map(({ poorArithmetic }) => poorArithmetic);
  const before = marks();
  expect(new Set(before)).toEqual(new Set([false]));
  // Arm's Q15 biquad truncates its state, and poles this near DC amplify that error.
  const result = withArithmetic(await loadFilterSource("butter(2, 0.01, 'high')"), {
    precision: 'q15',
    target: 'cmsis',
  });
  addRevision(database, { designId: 1, result });
  expect(marks()).toEqual([true, ...before]);
});

test('the project file', () => {
  const database = open(at('projects.db'));
  const { id, revisions } = importProject(database, { path: fixture('project-1.tapwright') });
  expect(revisions).toBe(5);
  expect(contentOf(database, id)).toMatchObject(PROJECT);
});

test('the design file', async () => {
  const result = await loadFilterSource(fixture('design-1.json'));
  expect(result).toMatchObject(JSON.parse(fs.readFileSync(fixture('design-1.json'), 'utf8')));
  // The second-order Butterworth lowpass at a quarter of the sample rate.
  const gain = 1 / (2 + Math.SQRT2);
  const section = [gain, 2 * gain, gain, 1, 0, (2 - Math.SQRT2) * gain];
  expect(result.sos).toEqual([section.map((value) => expect.closeTo(value, 14))]);
});
