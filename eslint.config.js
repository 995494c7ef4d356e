import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The core, and which of its other parts each part may import. Everything may import `base`. */
const CORE = {
  base: [],
  credential: [],
  file: ['credential'],
  source: ['credential'],
  presentation: ['credential'],
  site: ['credential', 'inspect', 'presentation'],
  cli: ['credential', 'file', 'presentation', 'source', 'backup'],
  backup: ['credential'],
  inspect: ['credential'],
};
const EXTENSION = ['wallet', 'messaging', 'i18n', 'content', 'capture', 'import', 'ui'];
const PAGES = ['popup', 'options'];

const banned = (names, message) => names.map((name) => ({ name, message }));
const INDEXED_DB = banned(['indexedDB', 'IDBKeyRange'], 'Only src/wallet touches IndexedDB.');
const STORAGE = banned(['localStorage', 'sessionStorage', 'caches'], 'The lock does not cover it.');
const EXTENSION_API = banned(
  ['chrome', 'browser'],
  'Import webextension-polyfill, outside the core.',
);
const NETWORK = banned(['fetch', 'XMLHttpRequest', 'WebSocket'], 'Take `fetch` as an argument.');
const DOM = banned(
  ['window', 'document', 'location', 'navigator', 'DOMParser'],
  'This code runs without a page.',
);

const folders = (names, message, allowTypeImports = false) => ({
  regex: `^(\\.\\./)+(src/)?(${names.join('|')})/`,
  message,
  allowTypeImports,
});
const IDB = { regex: '^idb$', message: 'Only src/wallet touches IndexedDB.' };
const NODE = { regex: '^node:', message: 'This code runs in browsers.' };
const UI_PACKAGES = { regex: '^preact($|/)', message: 'This code runs without a page.' };
const POLYFILL = {
  regex: '^webextension-polyfill$',
  message: 'The core runs outside extensions too.',
};

const layer = (files, imports, bannedGlobals) => ({
  files,
  rules: {
    '@typescript-eslint/no-restricted-imports': ['error', { patterns: imports }],
    'no-restricted-globals': ['error', ...STORAGE, ...EXTENSION_API, ...bannedGlobals],
  },
});

function coreLayer([name, allowed]) {
  const others = [...Object.keys(CORE), ...EXTENSION, ...PAGES, 'background'].filter(
    (other) => ![name, 'base', ...allowed].includes(other),
  );
  const direction = folders(others, `src/${name} may import: ${['base', ...allowed].join(', ')}.`);
  return layer(
    [`src/${name}/**`],
    [direction, IDB, POLYFILL, UI_PACKAGES, ...(name === 'cli' ? [] : [NODE])],
    // The command line is where `fetch` is handed in, and the site library has a half for pages.
    [...INDEXED_DB, ...(name === 'cli' ? [] : NETWORK), ...(name === 'site' ? [] : DOM)],
  );
}

const THROUGH_MESSAGES = folders(
  ['wallet', 'background'],
  'Send the worker a message; import only its types.',
  true,
);
const NO_PAGES = folders([...PAGES, 'ui', 'cli'], 'Only pages import the interface.');

export default defineConfig(
  globalIgnores(['dist', 'release', '.cache']),
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      'no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      'prefer-const': 'error',
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  // Tests hand functions to the browser to run.
  {
    files: ['test/**'],
    languageOptions: { globals: { ...globals.browser, ...globals.webextensions } },
  },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_' },
      ],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':matches(Identifier, JSXIdentifier)[name=/^(innerHTML|outerHTML|insertAdjacentHTML|setHTMLUnsafe|dangerouslySetInnerHTML|srcdoc)$/]',
          message: 'Text from a credential or a page must stay text.',
        },
      ],
    },
  },
  Object.entries(CORE).map(coreLayer),
  layer(
    ['src/wallet/**'],
    [
      folders(['background', 'content'], 'The worker imports the wallet, not the reverse.'),
      NO_PAGES,
      NODE,
      UI_PACKAGES,
    ],
    [...NETWORK, ...DOM.filter(({ name }) => name !== 'navigator')],
  ),
  layer(['background/**'], [NO_PAGES, IDB, NODE, UI_PACKAGES], INDEXED_DB),
  layer(
    ['src/{capture,content,import,messaging,i18n}/**'],
    [THROUGH_MESSAGES, NO_PAGES, IDB, NODE],
    INDEXED_DB,
  ),
  layer(['{popup,options,src/ui}/**'], [THROUGH_MESSAGES, IDB, NODE], INDEXED_DB),
);
