import type { Reply } from './server.ts';

export class Markup extends String {}

type Content = Markup | string | number | Content[];

function escaped(value: Content): string {
  if (value instanceof Markup) return value.toString();
  if (Array.isArray(value)) return value.map(escaped).join('');
  return String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values stay text, unless they are templates themselves. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(String.raw({ raw: strings }, ...values.map(escaped)));
}

export function jsonBlock(type: string, value: unknown): Markup {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return new Markup(`<script type="${type}">${json}</script>`);
}

interface Layout {
  site: string;
  theme: string;
  content: Markup;
  steps: Markup;
}

/** A page of one of the demo's sites, with the steps to try beside it. */
export function layout({ site, theme, content, steps }: Layout): Reply {
  const body = String(
    html`<!doctype html>
      <html lang="en" class="${theme}">
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${site}</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="/demo.css" />
        <header><strong>${site}</strong><span>A demo. The case is invented.</span></header>
        <div class="columns">
          <aside>
            <h2>Try the wallet</h2>
            ${steps}
          </aside>
          <main>${content}</main>
        </div>
      </html>`,
  );
  return { type: 'text/html; charset=utf-8', body };
}
