import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { Workspace } from '../../../src-main/signal/kernels/workspace.ts';
import { DIRECT } from '../../../src-main/signal/stages/fir-method.ts';
import { FirStage } from '../../../src-main/signal/stages/fir.ts';

const [CHANNELS, FRAMES] = [5, 20_011];
const TAPS = Array.from({ length: 101 }, (_, k) => Math.sin(k * k));

test.skipIf(availableParallelism() < 2).each([DIRECT, 1024])(
  'a second thread gives the same bits as one, by method %i',
  (method) =>
    Workspace.during(async (workspace) => {
      const [alone, shared] = [0, 1].map(() => new FirStage(workspace, TAPS, CHANNELS, FRAMES, method));
      const [expected, actual] = [0, 1].map(() => workspace.planes(CHANNELS, FRAMES));
      shared.addThread();
      // Counts this thread's channels, so that the test goes on until the other has taken its share too.
      const convolve = shared.convolve;
      let own = 0;
      shared.convolve = (...work) => (own++, convolve(...work));

      for (let block = 0; CHANNELS * block - own < 20; block++) {
        expect(block).toBeLessThan(20_000);
        expected.forEach((plane, channel) => {
          for (let n = 0; n < FRAMES; n++) plane[n] = ((n * (block + 7) + 13 * channel) % 101) - 50;
          actual[channel].set(plane);
        });
        alone.process(expected);
        shared.process(actual);
        expect(
          actual.every((plane, channel) => plane.every((value, n) => value === expected[channel][n])),
        ).toBe(true);
        await new Promise(setImmediate);
      }
    }),
);
