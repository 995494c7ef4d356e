import { join } from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import importRules from './scripts/lint/imports.js';

/** The core, and which of its other parts each part may import. Everything may import `base`. */
const CORE = {
  base: [],
  credential: [],
  attest: ['credential', 'inspect'],
  source: ['credential'],
  presentation: ['credential'],
  openid: ['credential', 'presentation'],
  site: ['credential', 'inspect', 'presentation'],
  cli: ['credential', 'attest', 'presentation', 'openid', 'source', 'backup'],
  backup: ['credential'],
  inspect: ['credential'],
};
/** The extension's parts, from low to high, and which of the others each may import beside the core. */
const EXTENSION = {
  wallet: [],
  i18n: [],
  messaging: ['wallet'],
  content: ['messaging'],
  capture: ['wallet', 'i18n', 'messaging', 'content'],
  import: ['wallet', 'i18n', 'messaging', 'capture'],
  ui: ['wallet', 'i18n', 'messaging', 'capture', 'import'],
};
/** The verifier's parts, from low to high. Each may import those before it. */
const VERIFIER = [
  'limits.ts',
  'verdict.ts',
  'malformed.ts',
  'dates.ts',
  'trust-list.ts',
  'examination.ts',
  'secretbox.ts',
  'contexts/',
  'input/',
  'timestamp/',
  'online/',
  'keys/',
  'binding/',
  'formats/format.ts',
  'formats/credential-json.ts',
  'formats/audience.ts',
  'formats/cannot-derive.ts',
  'formats/w3c/model/',
  'formats/w3c/proof/',
  'formats/w3c/json-ld/',
  'formats/w3c/data-integrity/',
  'formats/w3c/jwt/',
  'formats/w3c/securing/',
  'formats/w3c/status/',
  'formats/w3c/',
  'formats/', // Every other format.
  'formats/index.ts',
  '', // The verbs: examine, verify, export and the rest.
];
const INTERFACE = { hooks: [], controls: ['hooks'], evidence: ['hooks', 'controls'] };
const PAGES = ['popup', 'options'];

const banned = (names, message) => names.map((name) => ({ name, message }));
const INDEXED_DB = banned(['indexedDB', 'IDBKeyRange'], 'Only src/wallet touches IndexedDB.');
const STORAGE = banned(['localStorage', 'sessionStorage', 'caches'], 'The lock does not cover it.');
const EXTENSION_API = banned(
  ['chrome', 'browser'],
  'Import webextension-polyfill, outside the core.',
);
const NETWORK = banned(['fetch', 'XMLHttpRequest', 'WebSocket'], 'Take `fetch` as an argument.');
const PRIVATE_NETWORK = banned(
  NETWORK.map(({ name }) => name),
  'Use fetchPrivately, which keeps Firefox from naming the installation.',
);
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

const TESTS = folders(['test'], 'What ships imports nothing from the tests.');

const layer = (files, imports, bannedGlobals) => ({
  files,
  rules: {
    '@typescript-eslint/no-restricted-imports': ['error', { patterns: [TESTS, ...imports] }],
    'no-restricted-globals': ['error', ...STORAGE, ...EXTENSION_API, ...bannedGlobals],
  },
});

function coreLayer([name, allowed]) {
  const others = [
    ...Object.keys(CORE),
    ...Object.keys(EXTENSION),
    ...PAGES,
    'background',
    'demo',
  ].filter((other) => ![name, 'base', ...allowed].includes(other));
  const direction = folders(others, `src/${name} may import: ${['base', ...allowed].join(', ')}.`);
  return layer(
    [`src/${name}/**`],
    [direction, IDB, POLYFILL, UI_PACKAGES, ...(name === 'cli' ? [] : [NODE])],
    // The command line is where `fetch` is handed in, and the site library has a half for pages.
    [...INDEXED_DB, ...(name === 'cli' ? [] : NETWORK), ...(name === 'site' ? [] : DOM)],
  );
}

const THROUGH_MESSAGES = folders(
  ['wallet'],
  'Send the worker a message; import only its types.',
  true,
);

/** Refuses every part of the extension that is not listed, and the command line. Types count too. */
function onlyFrom(name, allowed) {
  const others = [...Object.keys(EXTENSION), ...PAGES, 'background', 'cli', 'demo'].filter(
    (other) => ![name, ...allowed].includes(other),
  );
  return folders(
    others,
    `Beside the core, ${name} may import: ${allowed.join(', ') || 'nothing'}.`,
  );
}

function extensionLayer([name, allowed]) {
  return layer(
    [`src/${name}/**`],
    [onlyFrom(name, allowed), THROUGH_MESSAGES, IDB, NODE],
    // A content script asks as the page that it is in.
    [...INDEXED_DB, ...(name === 'content' ? [] : PRIVATE_NETWORK)],
  );
}

/** These folders of the interface may import only the listed ones beside them. */
function interfaceLayer([name, allowed]) {
  const siblings = {
    regex: `^\\.\\./(?!(\\.\\.|${[name, ...allowed].join('|')})/)`,
    message: `src/ui/${name} may import: ${allowed.join(', ') || 'no other part of src/ui'}.`,
  };
  const outside = onlyFrom('ui', name === 'controls' ? ['i18n'] : EXTENSION.ui);
  return layer(
    [`src/ui/${name}/*`],
    [siblings, outside, THROUGH_MESSAGES, IDB, NODE],
    [...INDEXED_DB, ...PRIVATE_NETWORK],
  );
}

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
  { plugins: { imports: importRules } },
  {
    files: ['src/credential/**'],
    rules: {
      'imports/no-cycle': 'error',
      'imports/no-upward': [
        'error',
        { root: join(import.meta.dirname, 'src/credential'), layers: VERIFIER },
      ],
    },
  },
  {
    files: ['{src,background,popup,options}/**/*.{ts,tsx}'],
    // The demo signs attestations of its own.
    ignores: ['src/credential/**', 'src/demo/**'],
    rules: { 'imports/no-format-folder': 'error' },
  },
  Object.entries(CORE).map(coreLayer),
  Object.entries(EXTENSION).map(extensionLayer),
  Object.entries(INTERFACE).map(interfaceLayer),
  layer(
    ['src/wallet/**'],
    [onlyFrom('wallet', []), NODE, UI_PACKAGES],
    [...NETWORK, ...DOM.filter(({ name }) => name !== 'navigator')],
  ),
  layer(
    ['background/**'],
    [
      onlyFrom('background', ['wallet', 'i18n', 'messaging', 'capture', 'import']),
      IDB,
      NODE,
      UI_PACKAGES,
    ],
    [...INDEXED_DB, ...PRIVATE_NETWORK],
  ),
  layer(['src/demo/**'], [onlyFrom('demo', ['cli']), IDB, POLYFILL, UI_PACKAGES], INDEXED_DB),
  // The wallet makes its sample from these.
  layer(
    ['src/demo/{case,sample,wacz}.ts'],
    [onlyFrom('demo', ['wallet']), THROUGH_MESSAGES, IDB, POLYFILL, UI_PACKAGES, NODE],
    [...INDEXED_DB, ...NETWORK, ...DOM],
  ),
  layer(
    ['{popup,options}/**'],
    [
      { regex: '/demo/(?!sample\\.ts$)', message: 'Of the demo, only the sample runs in a page.' },
      folders(
        ['background', 'cli', ...PAGES],
        'A page imports neither the worker nor another page.',
      ),
      { regex: '^\\.\\./views\\.ts$', message: 'The table of views imports the views.' },
      THROUGH_MESSAGES,
      IDB,
      NODE,
    ],
    [...INDEXED_DB, ...PRIVATE_NETWORK],
  ),
);
