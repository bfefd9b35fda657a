import { expect, test } from 'vitest';
import { design } from '../../../src-main/design/design.ts';
import { withStageCache } from '../../../src-main/jobs/stage-cache.ts';
import { UNWATCHED } from '../../../src-shared/protocol/task.ts';

const lowpass = (passbandFrequency) => ({
  response: 'lowpassfir',
  passbandFrequency,
  stopbandFrequency: 0.6,
});

test('an edit of a cascade designs only the stage that changed, and gives the same result', async () => {
  const designed = new Set();
  const progress = ({ message }) => designed.add(message.split(':')[0]);
  const task = withStageCache({ ...UNWATCHED, progress });
  await design({ response: 'cascade', stages: [lowpass(0.2), lowpass(0.3)] }, task);
  expect([...designed]).toEqual(['Stage 1', 'Stage 2']);
  designed.clear();
  const edited = { response: 'cascade', stages: [lowpass(0.2), lowpass(0.35)] };
  expect(await design(edited, task)).toEqual(await design(edited));
  expect([...designed]).toEqual(['Stage 2']);
});

test('a stage that was stopped, or that had another time limit, is designed again', async () => {
  const part = (result, context, timeLimit) =>
    withStageCache(context, timeLimit).reusePart({ response: 'lpfir' }, async () => result);
  expect(await part('stopped', { ...UNWATCHED, stopRequested: () => true }, 1)).toBe('stopped');
  expect(await part('first', UNWATCHED, 1)).toBe('first');
  expect(await part('second', UNWATCHED, 1)).toBe('first');
  expect(await part('longer', UNWATCHED, 2)).toBe('longer');
});
