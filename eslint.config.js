import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const PROVING = ['algebra', 'problem', 'linalg', 'conic', 'relaxation', 'proof'];
const SEARCHING = [...PROVING, 'local', 'prover'];
const LIBRARY = [...SEARCHING, 'search', 'power', 'formats', 'api'];

/** The folders of src/ that each folder may import, besides runtime/. See docs/architecture.md. */
const MAY_IMPORT = {
  runtime: [],
  algebra: [],
  problem: ['algebra'],
  linalg: [],
  conic: ['linalg'],
  local: ['algebra', 'problem', 'linalg'],
  power: ['algebra', 'problem'],
  proof: ['algebra', 'problem'],
  relaxation: ['algebra', 'problem', 'conic'],
  prover: PROVING,
  search: SEARCHING,
  formats: ['algebra', 'problem', 'power', 'conic'],
  api: LIBRARY,
  report: LIBRARY,
  node: LIBRARY,
  bench: [...LIBRARY, 'report', 'node'],
  cli: [...LIBRARY, 'report', 'node', 'bench'],
};
const MAY_USE_NODE = ['node', 'bench', 'cli'];

const importDirections = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const barred = Object.keys(MAY_IMPORT).filter((other) => ![folder, 'runtime', ...allowed].includes(other));
  const patterns = barred.map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    message: `${folder}/ may not import ${other}/.`,
  }));
  if (!MAY_USE_NODE.includes(folder)) patterns.push({ regex: '^node:', message: 'The library runs in browsers too.' });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default tseslint.config(
  { ignores: ['dist', '.build', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // The kernels' exported variables are set from outside the module.
  { files: ['src/**/assembly/*.ts'], rules: { 'prefer-const': 'off' } },
  importDirections,
);
