import { defineConfig } from 'vitest/config';

/** Benchmarks, one at a time so that they do not slow each other. Start them with `npm run bench`. */
export default defineConfig({
  test: {
    include: ['test/bench/*.bench.ts'],
    fileParallelism: false,
    disableConsoleIntercept: true,
    testTimeout: 900_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
  },
});
