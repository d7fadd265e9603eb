import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These search many generated inputs, or very large ones. `npm run test:long` runs them, and `npm test` the rest. */
const LONG = [
  'src/export/targets.test.ts',
  'src/flow/limits.test.ts',
  'src/locate/any-page.test.ts',
  'src/wire/fuzz.test.ts',
  'src/wire/views/{checkpoints,official-client}.test.ts',
];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: ['src/**/*.test.{ts,tsx}'], exclude: LONG } },
      { extends: true, test: { name: 'long', include: LONG } },
    ],
    testTimeout: 60_000,
    // By default Vitest leaves a core free, which is half of a small CI machine.
    maxWorkers: availableParallelism(),
  },
});
