class Markup extends String {}

function escaped(value) {
  if (value instanceof Markup) return value;
  if (Array.isArray(value)) return value.map(escaped).join('');
  return String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values stay text, unless they are templates themselves. */
export const html = (strings, ...values) =>
  new Markup(String.raw({ raw: strings }, ...values.map(escaped)));

export function jsonBlock(type, value) {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return new Markup(`<script type="${type}">${json}</script>`);
}

/** A page of one of the demo's sites, with the steps to try beside it. */
export function layout({ site, theme, content, steps }) {
  return String(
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
}
