import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

/** The folders of `src/` that each one may import, besides those in `FOR_ALL`. The rest may import any. */
const LAYERS = {
  common: [],
  secrets: [],
  flow: [],
  wire: [],
  locate: ['flow'],
  effects: ['flow', 'locate'],
  record: ['flow', 'locate', 'effects', 'wire'],
  replay: ['flow', 'locate', 'effects', 'wire'],
  store: ['flow'],
  export: ['flow'],
  import: ['flow'],
  project: ['flow', 'export'],
  server: ['flow', 'wire'],
  verify: ['flow', 'export', 'project', 'server'],
  cli: ['flow', 'wire', 'export', 'import', 'project', 'server', 'verify'],
};
const FOR_ALL = ['common', 'secrets'];
const FOLDERS = [...Object.keys(LAYERS), 'extension', 'ui'].filter((folder) => !FOR_ALL.includes(folder));

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const others = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const message = `${folder}/ may use only: ${[...FOR_ALL, ...allowed].join(', ')} (docs/architecture.md).`;
  const patterns = [
    { regex: `^(\\.\\./)+(${others.join('|')})/|^webextension-polyfill$`, allowTypeImports: true, message },
  ];
  return {
    files: [`src/${folder}/**`],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  { ignores: ['.profile', 'dist', 'lib', 'release', 'test-results', 'playwright-report', '**/deps', '**/_build'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node, chrome: 'readonly' } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }] },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.{ts,tsx}', '**/testing/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/ui/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  { files: ['fixtures/**/app.js'], languageOptions: { globals: { Phoenix: 'readonly', LiveView: 'readonly' } } },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { plume: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'plume/no-import-cycle': 'error' },
  },
  ...layerRules,
);
