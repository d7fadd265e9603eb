import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import manifest from './manifest.json' with { type: 'json' };
import project from './package.json' with { type: 'json' };

/** crxjs opens content scripts to web pages. Plume's load nothing at run time, so no page needs any of its files. */
const nothingWebAccessible = {
  name: 'plume:nothing-web-accessible',
  enforce: 'post',
  renderCrxManifest: (built: Record<string, unknown>) => ({ ...built, web_accessible_resources: undefined }),
} as Plugin;

export default defineConfig({
  plugins: [
    react(),
    crx({ manifest: { ...manifest, version: project.version } as ManifestV3Export }),
    nothingWebAccessible,
  ],
  logLevel: 'warn',
  build: {
    modulePreload: false,
    chunkSizeWarningLimit: 1000,
    rollupOptions: {
      input: ['src/extension/bridge.html', 'src/ui/devtools/panel.html', 'src/ui/replay/snapshot.html'],
    },
  },
});
