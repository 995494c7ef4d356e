import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verifyPresentation } from '../../src/site/index.ts';
import { fileCid } from '../support/attest.js';
import { find, launchFor, until } from '../support/browser.js';
import { describing, inPre, inScript, openPopupAt, saveAll, tampered } from '../support/capture.js';
import {
  askUser,
  CHALLENGE,
  connect,
  hasApi,
  requestFor,
  serveFor,
} from '../support/presenting.js';

test('a credential is captured, listed, kept over a restart, and presented', async (t) => {
  const [photo, video] = [describing('photo'), describing('video')];
  const archive = await serveFor(t, { '/': inScript(photo) + inPre([video, tampered(video)]) });
  const newsroom = await serveFor(t, {}, { host: 'localhost' });
  const wallet = await launchFor(t);

  const { page: archived, popup } = await openPopupAt(t, wallet, archive.origin);
  assert.equal(await saveAll(popup), '2 saved, 0 already held, 1 rejected');
  assert.equal(await hasApi(archived), false);

  await wallet.restart();
  const list = await wallet.popup(await wallet.visit(newsroom.origin));
  await find(list, 'Search');
  for (const content of ['photo', 'video']) {
    const listed = (cid) =>
      document.querySelector(`[title*="${cid}"]`) !== null || document.body.innerText.includes(cid);
    await until(() => list.evaluate(listed, `${fileCid(content)}`), `the ${content} to be listed`);
  }
  await list.close();

  const page = await connect(wallet, newsroom.origin);
  const { value } = await askUser({ wallet, page }, 'request', requestFor(fileCid('photo')));
  assert.deepEqual(value.verifiableCredential, [photo]);
  const result = await verifyPresentation(value, { challenge: CHALLENGE, domain: newsroom.origin });
  assert.deepEqual(
    [result.presentation, ...result.credentials].map(({ status }) => status),
    ['verified', 'verified'],
  );
});
