import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  // Vite cannot compile a CommonJS file of TypeScript.
  resolve: {
    alias: [
      { find: /^.*\/port-table\.cjs$/, replacement: `${import.meta.dirname}/dist/src/app/network/port-table.cjs` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: mode === 'unit' ? ['test/support/unit-only.ts'] : [],
    // Loading the source anew for each file would take as long as the quick tests themselves.
    isolate: mode !== 'unit',
    // Node loads the build as it is.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: mode === 'unit' ? 2 : 3,
    tags: [
      { name: 'long', description: 'Left to "npm run test:all", so that CI ends within 25 minutes on two cores.' },
      { name: 'browser', description: 'Left out of "npm run test:unit", which cannot see that it starts one.' },
    ],
  },
}));
