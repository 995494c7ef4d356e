import type { Case, CaseFile, NamedBytes } from '../case.ts';
import { html, jsonBlock, type Markup } from '../../base/html.ts';
import { layout } from './html.ts';
import type { Reply, Routes } from './server.ts';

/** The archive's routes: one page that embeds the case's credentials, and its files. */
export function archiveRoutes(theCase: Case, newsroomOrigin: string): Routes {
  const { files, witness } = theCase;
  const downloads = Object.values(files).map(
    (file) => [`/ipfs/${String(file.cid)}`, download(file)] as const,
  );
  return {
    '/': page(theCase, newsroomOrigin),
    '/key': download(witness.keyFile),
    ...Object.fromEntries(downloads),
  };
}

function download({ name, bytes }: NamedBytes): Reply {
  return { type: 'application/octet-stream', body: bytes, saveAs: name };
}

function fileCard(file: CaseFile, label: string, about: string): Markup {
  const { name, bytes } = file;
  const cid = String(file.cid);
  return html`<section class="card">
    <div class="heading">
      <h2>${label}</h2>
      <a class="button" href="/ipfs/${cid}?filename=${name}" aria-label="Download ${name}"
        >Download</a
      >
    </div>
    <p>${about}</p>
    <dl>
      <dt>File</dt>
      <dd>${name}, ${bytes.length.toLocaleString('en')} bytes</dd>
      <dt>CID</dt>
      <dd><code>${cid}</code></dd>
    </dl>
  </section>`;
}

function page({ files, signers, credentials }: Case, newsroomOrigin: string): Reply {
  return layout({
    site: 'Example Web Archive',
    theme: 'archive',
    steps: html`<ol>
      <li>
        Click the wallet’s toolbar button, then <b>Save all</b>. One credential was altered after
        signing, and is rejected.
      </li>
      <li>Open a file in the wallet. Two signers agree on the place, but not on the time.</li>
      <li>
        The witness’s name is sealed. Add
        <a href="/key">its key</a> on the file’s page to read it.
      </li>
      <li>Download a file, and give it to <b>Add files</b> in the wallet’s library.</li>
      <li>Go to <a href="${newsroomOrigin}">the newsroom</a>, which wants to see your evidence.</li>
    </ol>`,
    content: html`<p class="kicker">North Harbour collection · captured 14 March 2025</p>
      <h1>Fire at the Pier 4 warehouse</h1>
      <blockquote>
        “Smoke from the east door when my shift ended. The gate was locked and no alarm rang.”
        <cite>A forum post, deleted the same day</cite>
      </blockquote>
      ${fileCard(files.capture, 'Original capture', 'The post as it stood, with its author’s handle.')}
      ${fileCard(files.redacted, 'Redacted copy', 'For publication. The handle is removed.')}
      <section class="card">
        <h2>Signers</h2>
        <p>This page embeds ${credentials.length} credentials, signed when the demo started.</p>
        <dl>
          ${Object.values(signers).map(
            ({ name, issuer }) =>
              html`<dt>${name}</dt>
                <dd><code>${issuer}</code></dd>`,
          )}
        </dl>
      </section>
      ${jsonBlock('application/ld+json', credentials)}`,
  });
}
