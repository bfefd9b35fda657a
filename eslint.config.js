import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layersRule } from './scripts/eslint-layers.js';

/** Subfolders from the bottom up. Each imports only from earlier entries; those in one list not from each other. */
const LAYERS = {
  'src-shared': [
    '.',
    'numeric',
    'filter',
    'analysis',
    ['analog', 'equalizer', 'fir', 'arithmetic', 'adders'],
    'coefficients',
    'spec',
    'verification',
    ['redesign', 'target', 'signal', 'export', 'projects'],
    'protocol',
  ],
  'src-main': [
    'files',
    'kernels',
    'stream',
    ['formats', 'design'],
    'sources',
    ['signal', 'export', 'store'],
    'jobs',
    'library',
    ['cli', 'desktop'],
    '.',
  ],
  'src-renderer': [
    ['.', 'styles'],
    'kit',
    ['chart', 'state', 'design'],
    'analysis',
    'plots',
    'form',
    ['arithmetic', 'lp', 'targets', 'stages'],
    'equalizer',
    ['assistant', 'response', 'roots', 'time', 'coefficients', 'export', 'projects', 'start'],
    'signals',
    'shell',
  ],
  'src-main/signal': ['stages', 'input', ['run', 'output'], ['view', 'suggest'], '.'],
  'src-main/export/rtl': ['circuit', ['stages', 'languages'], '.'],
  'src-main/formats/table': ['text', 'layout', 'read', ['recordings', 'write'], '.'],
  'src-main/design': [
    'common',
    'fitting',
    ['fir', 'iir', 'lp', 'equalizer'],
    ['multirate', 'fixed-point'],
    '.',
  ],
  'src-main/design/lp': ['common', 'model', 'simplex', 'integer', 'solve', 'diagnostics', '.'],
};

/** What a source tree may not import at all. */
function restrict(files, forbidden) {
  const patterns = [
    { group: forbidden, message: 'This import points the wrong way: see docs/architecture.md.' },
  ];
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default typescript.config(
  // The window's build, which can run beside the linter, briefly writes its bundled configuration here.
  { ignores: ['dist', 'out', 'release', 'test-results', 'electron.vite.config.ts.*.mjs'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src-*/**/*.{ts,vue}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src-renderer/**', 'test/e2e/**', 'test/bench/**'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
    rules: { 'vue/no-v-html': 'error', 'vue/require-default-prop': 'off' },
  },
  {
    files: ['src-*/**/*.{ts,js,vue}'],
    plugins: { local: { rules: { layers: layersRule } } },
    rules: { 'local/layers': ['error', LAYERS] },
  },
  { files: ['bin/**', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  restrict(['src-shared/**'], ['node:*', 'electron', 'vue', '**/src-main/**', '**/src-renderer/**']),
  restrict(['src-main/**'], ['electron', '**/src-renderer/**']),
  restrict(['src-main/desktop/**'], ['**/src-renderer/**']),
  restrict(['src-renderer/**'], ['node:*', 'electron', '**/src-main/**']),
);
