import { defineConfig } from '@playwright/test';
import { QUICK_PATTERNS } from './e2e/quick';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  projects: [
    { name: 'quick', grep: QUICK_PATTERNS },
    { name: 'long', grepInvert: QUICK_PATTERNS },
  ],
  timeout: 90_000,
  expect: { timeout: 15_000 },
  workers: 2,
  fullyParallel: true,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // A test that passes only on its second try is reported as flaky.
  retries: process.env.CI ? 1 : 0,
});
