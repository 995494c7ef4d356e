import { html, type Markup } from '../../base/html.ts';
import type { Reply } from './server.ts';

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
