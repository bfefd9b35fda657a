import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point one way: front ends, jobs, engine, shared code. */
function layer(files, forbidden) {
  const patterns = [
    { group: forbidden, message: 'This import points the wrong way: see docs/architecture.md.' },
  ];
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const FRONT_ENDS = ['**/cli/**', '**/desktop/**', '**/library/**', '**/src-renderer/**', 'electron'];

export default typescript.config(
  { ignores: ['dist', 'out', 'release', 'test-results'] },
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
  layer(['src-shared/**'], ['node:*', 'electron', 'vue', '**/src-main/**', '**/src-renderer/**']),
  layer(['src-main/{design,signal,formats,store}/**'], [...FRONT_ENDS, '**/jobs/**']),
  layer(['src-main/jobs/**'], FRONT_ENDS),
  layer(['src-main/{cli,library}/**'], ['**/desktop/**', '**/src-renderer/**', 'electron']),
  layer(['src-renderer/**'], ['node:*', 'electron', '**/src-main/**']),
);
