import * as dagJson from '@ipld/dag-json';
import { html, jsonBlock, Markup } from '../../base/html.ts';
import { revealInvisible } from '../../base/invisible.ts';
import type { Value } from '../../credential/verdict.ts';
import type { PublicAttestation, PublicFile } from './plan.ts';

const MAX_SHOWN_CHARACTERS = 2000;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const STYLE = new Markup(`<style>
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 0.5rem 1rem 0.5rem 0; border-top: 1px solid #8886; text-align: start; vertical-align: top; }
th:first-child { width: 20%; }
td bdi { white-space: pre-wrap; }
small { display: block; opacity: 0.75; }
li { margin-block: 0.5rem; }
</style>`);

export function pagePath({ cid }: PublicFile): string {
  return `files/${cid}.html`;
}

export function indexPage(files: PublicFile[]): string {
  const items = files.map(
    (file) =>
      html`<li>
        <a href="${pagePath(file)}">${text(file.name ?? file.cid)}</a>
        ${file.name ? html`<small>${file.cid}</small>` : ''}
      </li>`,
  );
  return page(
    'Attested files',
    html`<h1>Attested files</h1>
      <p>
        Each page holds signed claims about one file. To look files up here, add the address of this
        folder as a server in Attestation Wallet.
      </p>
      <ul>
        ${items}
      </ul>`,
  );
}

export function filePage({
  cid,
  name = 'A file without a name',
  attestations,
}: PublicFile): string {
  return page(
    name,
    html`<p><a href="../index.html">All files</a></p>
      <h1>${text(name)}<small style="font: 1rem system-ui">${cid}</small></h1>
      <p>
        Whoever hosts this page can change what it shows. To check the signatures that it carries,
        open Attestation Wallet and choose <b>Save all</b>.
      </p>
      <table>
        <tr>
          <th>Attribute</th>
          <th>Value</th>
          <th>Signer’s key and stated time</th>
        </tr>
        ${attestations.map(row)}
      </table>
      ${attestations.map(({ credential }) => jsonBlock('application/ld+json', credential))}`,
  );
}

function row({ attribute, value, issuer, time, servedAs }: PublicAttestation): Markup {
  return html`<tr>
    <th scope="row">${text(attribute)}</th>
    <td>
      ${value === undefined ? html`<small>Sealed. It needs a key.</small>` : text(textOf(value))}
      ${servedAs === undefined ? html`<small>Its signer has replaced this value.</small>` : ''}
    </td>
    <td><small>${text(issuer.replace(/^.*:/, ''))}</small><small>${text(time)}</small></td>
  </tr>`;
}

/** A value as the page shows it. */
export function textOf(value: Value): string {
  if (typeof value === 'string') return abridged(value);
  try {
    return abridged(dagJson.stringify(value));
  } catch {
    // The library takes some maps for links.
    return 'This value cannot be shown as text.';
  }
}

/** Text from a credential, which can neither hide a part of itself nor reorder its neighbours. */
function text(said: string): Markup {
  return html`<bdi>${revealInvisible(said)}</bdi>`;
}

function abridged(said: string): string {
  return said.length > MAX_SHOWN_CHARACTERS ? `${said.slice(0, MAX_SHOWN_CHARACTERS)}…` : said;
}

function page(title: string, content: Markup): string {
  return String(
    html`<!doctype html>
      <html lang="en">
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${revealInvisible(title)}</title>
        <link rel="icon" href="data:," />
        ${STYLE}
        <main>${content}</main>
      </html>`,
  );
}
