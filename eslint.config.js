import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import importSort from 'eslint-plugin-simple-import-sort';
import globals from 'globals';
import ts from 'typescript-eslint';

/** One step a statement, and `if` for a condition. */
const PLAIN_CODE = {
  'no-multi-assign': 'error',
  'no-nested-ternary': 'error',
  'no-sequences': ['error', { allowInParentheses: false }],
  'no-void': 'error',
  'no-restricted-syntax': [
    'error',
    {
      selector: ':not(ExpressionStatement, ForStatement) > :matches(AssignmentExpression, UpdateExpression)',
      message: 'Give an assignment a statement of its own.',
    },
  ],
};

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    plugins: { 'import-sort': importSort },
    rules: {
      eqeqeq: ['error', 'smart'],
      'prefer-const': 'error',
      'import-sort/imports': ['error', { groups: [['^\\u0000', '^node:', '^@?\\w', '^', '^\\.']] }],
    },
  },
  { ignores: ['test/**'], rules: PLAIN_CODE },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.mocha },
    // Chai's assertions, such as `.to.be.true`, are bare expressions.
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
);
