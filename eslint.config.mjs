import { dirname, join, relative } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const BASE = ['errors', 'files', 'host', 'version', 'options'];
const FEATURE = [...BASE, 'schemes', 'dotnet'];

/** What each folder of src/ may import, beside `memo`. docs/architecture.md has the same table. */
const IMPORTS = {
  errors: [],
  memo: [],
  files: ['errors'],
  host: ['errors'],
  patterns: ['errors'],
  version: ['errors', 'files', 'dotnet/msbuild/escaping'],
  options: ['errors', 'version'],
  git: ['errors', 'files', 'host', 'version'],
  services: BASE,
  schemes: [...BASE, 'git', 'patterns', 'services', 'dotnet/msbuild'],
  reporters: [...BASE, 'schemes/resolver'],
  explain: [...BASE, 'schemes/resolver'],
  dotnet: [...FEATURE, 'reporters'],
  stamps: FEATURE,
  taskgen: [...BASE, 'dotnet/string-literals'],
  release: [...FEATURE, 'git', 'services', 'stamps'],
  cli: [...FEATURE, 'explain', 'release', 'reporters', 'stamps', 'taskgen'],
  action: [...FEATURE, 'explain', 'release', 'reporters', 'services', 'stamps'],
};

/** Checks static and dynamic imports by where they lead. */
const layers = {
  create(context) {
    const inSource = (path) => relative(join(import.meta.dirname, 'src'), path).replaceAll('\\', '/');
    const [folder] = inSource(context.filename).split('/');
    const allows = (source) => {
      if (source.startsWith('@actions/')) return folder === 'action';
      const target = source.startsWith('.') ? inSource(join(dirname(context.filename), source)) : '..';
      return ['..', 'memo', folder, ...(IMPORTS[folder] ?? [])].some((allowed) => `${target}/`.startsWith(`${allowed}/`));
    };
    const check = ({ source }) => {
      if (typeof source?.value !== 'string' || allows(source.value)) return;
      context.report({ node: source, message: `src/${folder} may not import this. See docs/architecture.md.` });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};

export default defineConfig(
  { ignores: ['dist', '.tools', 'artifacts', 'coverage', '**/bin', '**/obj'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { project: { rules: { layers } } },
    rules: {
      'project/layers': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      'no-console': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/{action,cli}/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['env', 'cwd', 'argv', 'stdout', 'stderr'].map((property) => ({
          object: 'process',
          property,
          message: 'Take it from the Host.',
        })),
      ],
    },
  },
);
