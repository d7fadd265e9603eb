import { defineConfig } from 'vite';

/** The `plume` command. Its dependencies stay outside the bundle. */
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: { ssr: true, outDir: 'lib', target: 'node20', rollupOptions: { input: { plume: 'src/cli/main.ts' } } },
});
