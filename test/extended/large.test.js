// A file with many credentials, and the list after an update that changes the verifier.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importCredentials } from '../support/actions.js';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { click, fill, launchFor, textOf, until, waitForText } from '../support/browser.js';
import { outdateIndex } from '../support/update.js';

const [desk, rival] = ['desk', 'rival'].map(makeSigner);
const subject = fileCid('large');

test('large cases', async (t) => {
  const wallet = await launchFor(t, { browser: 'chromium' });
  const { page } = await importCredentials(wallet, [
    attest(desk, { subject, attribute: 'name', value: 'Harbour survey' }),
    ...Array.from({ length: 600 }, (_, nth) =>
      attest(desk, { subject, attribute: `note_${nth}`, value: `Observation ${nth}.` }),
    ),
    attest(rival, { subject, attribute: 'note_599', value: 'Otherwise.' }),
  ]);

  await t.test('a file opens with its true summary, and a tab reads the rest', async () => {
    await click(page, 'Harbour survey');
    await waitForText(page, 'The summary covers all 602 credentials');
    assert.match(await textOf(page, '.summary'), /601 credentials.*disagree on note.599/is);
    assert.match(await textOf(page, '.claims'), /Otherwise\..*Observation 0\./s);
    await click(page, 'History');
    await waitForText(page, '552 left');
    await click(page, 'Claims');
    await waitForText(page, 'Observation 40.');
  });

  await t.test('after an update a row has no mark until it is rechecked', async () => {
    await outdateIndex(wallet, { isPaused: true });
    const page = await wallet.options();
    await waitForText(page, 'Not yet rechecked', { selector: '.file-list' });
    assert.doesNotMatch(await textOf(page, '.file-list'), /Signed|disagree/);
    await fill(page, 'Search', 'survey');
    await waitForText(page, 'These results are incomplete');

    await wallet.stopWorker();
    await click(page, 'Recheck the rest');
    await waitForText(page, 'Signers disagree', { selector: '.file-list' });
    await until(async () => !(await textOf(page)).includes('incomplete'), 'the recheck to end');
  });
});
