// Pages that hold credentials, and what a user does with them in the popup.
import { callWorker, TALLY } from './actions.js';
import { attest, fileCid, makeSigner } from './attest.js';
import { click, waitForStatus } from './browser.js';

export const desk = makeSigner('archive desk');

/** A JSON credential that gives the file with this content its description. */
export const describing = (content, value = `About ${content}`, signer = desk) =>
  attest(signer, { subject: fileCid(content), value }).credential;

export const tampered = (credential) => ({
  ...credential,
  credentialSubject: { ...credential.credentialSubject, value: 'Changed after signing' },
});

export const inScript = (json, type = 'application/ld+json') =>
  `<script type="${type}">${JSON.stringify(json)}</script>`;

export const inPre = (json) => `<pre>${JSON.stringify(json, null, 2)}</pre>`;

/** Opens the address in a new tab and the popup over it. The tab is closed when `t` ends. */
export async function openPopupAt(t, wallet, url) {
  const page = await wallet.visit(url);
  t.after(() => page.close().catch(() => {}));
  return { page, popup: await wallet.popup(page) };
}

export async function saveAll(popup) {
  await click(popup, 'Save all');
  return waitForStatus(popup, TALLY);
}

/** The held credentials about the file with this content, read through an extension page. */
export async function heldAbout(page, content) {
  return (await callWorker(page, 'credentials', { keys: [`${fileCid(content)}`] })).items;
}
