import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/e2e/**', 'test/interop/**', 'test/install/**'],
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 120_000,
    // By default one core is left idle, which on two doubles the time.
    maxWorkers: '100%',
  },
});
