import { defineConfig } from 'vite';

/** The `plume` command and the library. Of Prettier they need only the small `prettier/doc`, so that is bundled. */
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  ssr: { noExternal: ['prettier'] },
  build: {
    ssr: true,
    outDir: 'lib',
    target: 'node20',
    rollupOptions: {
      input: { plume: 'src/cli/main.ts', index: 'src/index.ts' },
      output: { chunkFileNames: 'shared-[hash].js' },
    },
  },
});
