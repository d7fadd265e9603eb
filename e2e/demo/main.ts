import { parseArgs } from 'node:util';
import { startDemo } from './server';

const USAGE = 'Usage: npx tsx e2e/demo/main.ts [--port N] [--empty]';
/** Long enough to record by hand. */
const SANDBOX_TIMEOUT_MS = 30 * 60_000;

try {
  const { values } = parseArgs({ options: { port: { type: 'string', default: '0' }, empty: { type: 'boolean' } } });
  const sandbox = { timeoutMs: SANDBOX_TIMEOUT_MS };
  const demo = await startDemo({ port: Number(values.port), seeded: !values.empty, sandbox });
  console.log(`The demo app is at ${demo.url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`The demo app did not start: ${(error as Error).message}\n${USAGE}`);
  process.exitCode = 1;
}
