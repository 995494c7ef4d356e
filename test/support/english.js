// Gives the interface's `t` its English messages outside a browser. Import it before that code.
import { readdirSync, readFileSync } from 'node:fs';

const folder = new URL('../../_locales/en/', import.meta.url);
const messages = Object.assign(
  {},
  ...readdirSync(folder).map((name) => JSON.parse(readFileSync(new URL(name, folder), 'utf8'))),
);

globalThis.chrome = globalThis.browser = {
  runtime: { id: 'test' },
  i18n: { getMessage: (key) => messages[key] ?? '' },
};
