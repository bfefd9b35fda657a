import { createPinia } from 'pinia';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { useDesignStore } from '../../src-renderer/design/store.ts';
import { inputError } from '../../src-shared/errors.ts';

// Each design waits until the test answers it.
const jobs = vi.hoisted(() => []);
vi.mock('../../src-renderer/bridge.ts', () => ({
  request: (_name, input) => new Promise((resolve, reject) => jobs.push({ input, resolve, reject })),
}));

const lowpass = (cutoffFrequency) => ({ response: 'lowpassfir', filterOrder: 20, cutoffFrequency });
const wait = () => vi.advanceTimersByTimeAsync(1000);

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal('window', globalThis);
});
afterEach(() => {
  jobs.length = 0;
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('a mended fault goes while the slow design that follows it runs', async () => {
  const design = useDesignStore(createPinia());
  design.edit(lowpass(3));
  await wait();
  jobs[0].reject(inputError('out-of-range', 'Too high.'));
  await wait();
  expect(design.lastingFault.message).toBe('Too high.');

  design.edit(lowpass(0.3));
  await wait();
  expect([design.working, design.fault, design.lastingFault]).toEqual([true, null, null]);

  jobs[1].reject(inputError('out-of-range', 'A late fault.'));
  await wait();
  expect(design.lastingFault.message).toBe('A late fault.');
});

test("a linear programme's time limit does not cut other designs short", async () => {
  const design = useDesignStore(createPinia());
  design.timeLimit = 0.5;
  for (const spec of [{ response: 'lpfir' }, lowpass(0.3)]) {
    design.edit(spec);
    await wait();
  }
  expect(jobs.map(({ input }) => input.timeLimit)).toEqual([0.5, undefined]);
});
