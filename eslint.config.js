import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist', 'build', 'test-results', 'playwright-report']),
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  // Some of its functions run in a page.
  { files: ['scripts/firefox-flows.js'], languageOptions: { globals: globals.browser } },
  { files: ['src/ui/**'], extends: [reactHooks.configs.flat.recommended] },
  {
    // The core must give the same answer everywhere and on every replay.
    files: ['src/{base,formats,platform,simulation,analysis,workspace}/**'],
    rules: {
      'no-restricted-globals': ['error', 'window', 'document', 'fetch', 'performance', 'Date', 'setTimeout'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
  {
    files: ['src/**', 'e2e/**'],
    ignores: ['**/*.reference.{test,spec}.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['**/test/reference*'], message: 'Move this test to NAME.reference.test.ts.' }] },
      ],
    },
  },
  { files: ['**/*.test.ts', 'e2e/**', 'test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
