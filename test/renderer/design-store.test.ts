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

test('a corrected error is cleared while the slow design that follows it runs', async () => {
  const design = useDesignStore(createPinia());
  design.edit(lowpass(3));
  await wait();
  jobs[0].reject(inputError('out-of-range', 'Too high.'));
  await wait();
  expect(design.displayedError.message).toBe('Too high.');

  design.edit(lowpass(0.3));
  await wait();
  expect([design.working, design.error, design.displayedError]).toEqual([true, null, null]);

  jobs[1].reject(inputError('out-of-range', 'A late error.'));
  await wait();
  expect(design.displayedError.message).toBe('A late error.');
});

test('a quick design starts with the edit, and one that follows a slow design waits for the typing to end', async () => {
  const design = useDesignStore(createPinia());
  design.edit(lowpass(0.2));
  expect(jobs.length).toBe(1);
  await wait();
  design.edit(lowpass(0.25));
  design.edit(lowpass(0.255));
  expect(jobs.length).toBe(1);
  await wait();
  expect(jobs.map(({ input }) => input.spec)).toEqual([lowpass(0.2), lowpass(0.255)]);
});

test("a linear program's time limit does not cut other designs short", async () => {
  const design = useDesignStore(createPinia());
  design.timeLimit = 0.5;
  for (const spec of [{ response: 'lpfir' }, lowpass(0.3)]) {
    design.edit(spec);
    await wait();
  }
  expect(jobs.map(({ input }) => input.timeLimit)).toEqual([0.5, undefined]);
});

/** Edits with no pause that would commit a filter, and gives the specifications that became revisions. */
async function editQuickly(design, specs) {
  const settled = [];
  design.onCommit(({ spec }) => void settled.push(spec));
  for (const spec of specs) {
    design.edit(spec);
    await vi.advanceTimersByTimeAsync(1);
    jobs.at(-1).resolve({ spec, report: { warnings: [] } });
    await vi.advanceTimersByTimeAsync(1);
  }
  await wait();
  return settled;
}

test('however quick the edits, each field is a step of its own, and its keystrokes are one', async () => {
  const design = useDesignStore(createPinia());
  const longer = { ...lowpass(0.255), filterOrder: 30 };
  const highpass = { ...longer, response: 'highpassfir' };
  const edits = [lowpass(0.1), lowpass(0.2), lowpass(0.25), lowpass(0.255), longer, highpass];
  expect(await editQuickly(design, edits)).toEqual([lowpass(0.1), lowpass(0.255), longer, highpass]);
  design.undo();
  expect(design.spec).toEqual(longer);
  design.undo();
  expect(design.spec).toEqual(lowpass(0.255));
});

test("a program's items have fields of their own, and a typed list is one field", async () => {
  const program = (weight, band) => ({ response: 'lpfir', objectives: [{ weight }, { band }] });
  const edits = [program(1, [0]), program(2, [0]), program(2, [0, 0.1]), program(2, [0, 0.15, 1])];
  expect(await editQuickly(useDesignStore(createPinia()), edits)).toEqual([edits[0], edits[1], edits[3]]);
});

const Q15 = { precision: 'q15' };
const resultOf = (spec) => ({ spec, b: [0.3], report: { warnings: [] } });
function answerRounding() {
  const { input, resolve } = jobs.at(-1);
  const { spec, b, report } = input.result;
  resolve({ spec: { ...spec, arithmetic: input.arithmetic }, b: [0.25], report, exact: { b, report } });
  return wait();
}

test('another arithmetic rounds the same filter, outlasts edits, and can be undone', async () => {
  const design = useDesignStore(createPinia());
  await editQuickly(design, [lowpass(0.1)]);
  design.setArithmetic(Q15);
  expect(design.current).toBe(false);
  await answerRounding();
  expect(jobs.map(({ input }) => 'spec' in input)).toEqual([true, false]);
  expect([design.current, design.spec, design.result.b]).toEqual([true, lowpass(0.1), [0.25]]);

  design.adopt(resultOf({ response: 'coefficients' }));
  await answerRounding();
  expect(design.result.spec).toEqual({ response: 'coefficients', arithmetic: Q15 });
  design.undo();
  expect([design.spec, design.arithmetic]).toEqual([lowpass(0.1), Q15]);
  design.undo();
  expect([design.spec, design.arithmetic]).toEqual([lowpass(0.1), undefined]);
});

test('another arithmetic does not interrupt a solve, and a late rounding is not taken for its answer', async () => {
  const design = useDesignStore(createPinia());
  await editQuickly(design, [lowpass(0.1)]);
  design.edit(lowpass(0.2));
  await wait();
  const solve = jobs.at(-1);
  design.setArithmetic(Q15);
  await answerRounding();
  expect([design.current, design.busy]).toEqual([false, true]);
  solve.resolve(resultOf(lowpass(0.2)));
  await wait();
  await answerRounding();
  expect([design.current, design.result.spec]).toEqual([true, { ...lowpass(0.2), arithmetic: Q15 }]);
  expect(jobs.filter(({ input }) => 'spec' in input)).toHaveLength(2);
});
