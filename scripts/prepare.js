// npm runs this after an install in the checkout, and in its own clone for an install from a git URL.
// Plain JavaScript, since a global install from git gets here with no dependency installed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';

const { env } = process;

function run(command) {
  const local = { ...env, npm_config_global: 'false', npm_config_location: 'project' };
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit', env: local });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * npm passes `--global` on to the install that should fetch the clone's dependencies. That install links the clone
 * into the global folder instead, and the package would be unpacked through the link and deleted with the clone.
 */
function undoGlobalLink() {
  const { name } = JSON.parse(readFileSync('package.json', 'utf8'));
  const lib = process.platform === 'win32' ? '' : 'lib';
  const link = path.join(env.npm_config_global_prefix ?? '', lib, 'node_modules', name);
  if (!existsSync(link) || realpathSync(link) !== realpathSync('.')) return;
  unlinkSync(link);
  mkdirSync(link);
}

// npm sets this during its install in the clone. It runs the script once more when it packs the clone.
if (env._PACOTE_NO_PREPARE_) undoGlobalLink();
else {
  if (!existsSync('node_modules/vite')) run('npm ci --prefix . --include=dev --ignore-scripts --loglevel=error');
  run('npm run -s --prefix . build');
  run('node --import tsx scripts/package.ts --in-place');
}
