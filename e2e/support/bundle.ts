import { fileURLToPath } from 'node:url';
import { build } from 'vite';

/** A file of `src/` as one minified script, with its exports under the global `name`. */
export async function bundle(file: string, name: string): Promise<string> {
  const entry = fileURLToPath(new URL(`../../src/${file}`, import.meta.url));
  const built = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: { write: false, lib: { entry, name, formats: ['iife'] } },
  });
  return `${built[0].output[0].code}\n;globalThis.${name} = typeof ${name} === 'undefined' ? undefined : ${name};`;
}
