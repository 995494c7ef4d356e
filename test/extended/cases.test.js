import assert from 'node:assert/strict';
import { test } from 'node:test';
import { importCredentials } from '../support/actions.js';
import { named } from '../support/attest.js';
import { click, fill, find, launchFor, textOf, until, waitForText } from '../support/browser.js';

const LABEL = 'Operation <b>Tide</b>';
const NOTE = 'Ask <script>the pilot</script>';

test('a case is labelled, filtered and exported, and its note leaves only in a report that asks for it', async (t) => {
  const wallet = await launchFor(t);
  const { page } = await importCredentials(wallet, ['Pier', 'Ferry', 'Gate'].map(named));
  await click(page, /^Select Pier/);
  await click(page, /^Select Ferry/);
  await click(page, 'Labels');
  await fill(page, 'New label', LABEL);
  await click(page, 'Add label');
  await find(page, LABEL, { within: 'dialog' });
  await click(page, 'Done');

  await click(page, `${LABEL} 2`);
  await until(
    async () => !(await textOf(page, '.file-list')).includes('Gate'),
    'the list to narrow',
  );
  await click(page, 'Pier');
  await click(page, 'Add a note');
  await fill(page, 'Private note', NOTE);
  await click(page, 'Save note');
  await waitForText(page, NOTE, { selector: '.note p' });
  await click(page, 'Library');

  async function exported(...choices) {
    await click(page, 'Export this case');
    for (const choice of choices) await click(page, choice, { within: 'dialog' });
    const { bytes } = await wallet.download(() => click(page, 'Save file'));
    const text = String(bytes);
    const attached = Buffer.from(/base64,([\w+/=]+)/.exec(text)?.[1] ?? '', 'base64');
    assert.doesNotMatch(String(attached), /Tide|pilot/);
    assert.deepEqual(
      ['Pier', 'Ferry', 'Gate', 'Tide'].filter((word) => text.includes(word)),
      ['Pier', 'Ferry'],
    );
    return text;
  }
  assert.match(await exported('Include my private notes'), /Ask &lt;script&gt;the pilot/);
  assert.doesNotMatch(await exported(), /pilot/);
  assert.doesNotMatch(await exported('Include my private notes', /presentation/i), /pilot/);
});
