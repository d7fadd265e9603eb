import path from 'node:path';
import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import react from '@vitejs/plugin-react';
import { build, defineConfig, type Plugin, type Rollup } from 'vite';
import manifest from './manifest.json' with { type: 'json' };
import project from './package.json' with { type: 'json' };

const { content_scripts: contentScripts, ...rest } = manifest;
/** The worker adds the last one to pages when it is needed, so the manifest does not name it. */
const PAGE_SCRIPTS = [...contentScripts.flatMap(({ js }) => js), 'src/extension/engine.iife.ts'];

const builtName = (source: string): string => source.replace(/\.ts$/, '.js');

/**
 * A page's scripts must run before its own, so each is one classic script that loads nothing. crxjs can build such
 * scripts, but it opens them to every web page, and warns of an option that it sets itself.
 */
const pageScripts = {
  name: 'plume:page-scripts',
  apply: 'build',
  enforce: 'post',
  async buildStart() {
    for (const source of PAGE_SCRIPTS) {
      const lib = { entry: path.resolve(source), name: 'plume', formats: ['iife' as const] };
      const built = await build({
        configFile: false,
        publicDir: false,
        logLevel: 'warn',
        build: { write: false, lib },
      });
      const { code } = (built as Rollup.RollupOutput[])[0].output[0];
      this.emitFile({ type: 'asset', fileName: builtName(source), source: code });
    }
  },
  renderCrxManifest: (built: Record<string, unknown>) => ({
    ...built,
    content_scripts: contentScripts.map((script) => ({ ...script, js: script.js.map(builtName) })),
    web_accessible_resources: undefined,
  }),
} as Plugin;

export default defineConfig({
  plugins: [react(), crx({ manifest: { ...rest, version: project.version } as ManifestV3Export }), pageScripts],
  logLevel: 'warn',
  build: {
    modulePreload: false,
    chunkSizeWarningLimit: 1000,
    rollupOptions: {
      input: [
        'src/extension/bridge.html',
        'src/extension/sandbox/request.html',
        'src/ui/devtools/panel.html',
        'src/ui/replay/snapshot.html',
      ],
    },
  },
});
