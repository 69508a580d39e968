import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // Generous, since the limit is only there to end a hang: speed is never asserted in a test.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
