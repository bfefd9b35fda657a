import { defineConfig } from 'vitest/config';

/** Journeys through the real window. Start them with `npm run test:e2e`, which prepares Electron. */
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === 'pictures' ? ['test/e2e/pictures.ts'] : ['test/e2e/**/*.test.ts'],
    // Windows share the display's focus and clipboard.
    fileParallelism: false,
    // The files share one application, which each test resets.
    isolate: false,
    testTimeout: 180_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 50 } },
  },
}));
