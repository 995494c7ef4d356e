// npm run screenshots: makes the manual's pictures from the sample case and the demo.
import { publishedForm } from '../options/signers/compare-key.ts';
import { serveDemo } from '../src/demo/index.ts';
import { drawPier } from '../src/demo/picture.ts';
import { COUNCIL } from '../src/demo/press-card.ts';
import { PRESS_DESK } from '../src/demo/sites/press-desk.ts';
import { checkFile, openView } from '../test/support/actions.js';
import { click, fill, find, launch, waitForStatus, waitForText } from '../test/support/browser.js';
import { connect } from '../test/support/presenting.js';
import { photograph } from './screenshots/camera.js';

const TAB = { width: 1120, height: 1400 };
const CONSENT_WINDOW = { width: 580, height: 640 };
const DIALOG = { from: 'dialog[open]' };
const LABEL = 'Pier 4 fire';

const toLibrary = (page) => click(page, 'Library', { within: 'nav' });

/** The part of the view, without the menu beside it, that ends with the last `to`. */
const viewDownTo = (to) => ({ from: 'main', to, below: 20 });

async function sampleCase(page) {
  await find(page, 'Open the sample case');
  await photograph(page, 'welcome', { to: '.starts', below: 20 });

  await click(page, 'Open the sample case');
  await waitForText(page, 'Pier 4 ablaze', { selector: '.file-list' });
  await photograph(page, 'library', { to: '.file-list', below: 24 });

  await click(page, 'See the dispute');
  await waitForText(page, 'Signers disagree on Time of event');
  await photograph(page, 'file-page', { to: '.claims > :first-child', below: 12 });

  await toLibrary(page);
  await click(page, /^Pier 4 ablaze/);
  await waitForText(page, 'Example Imagine');
  await photograph(page, 'picture', { ...viewDownTo('main .card'), below: 10 });

  await toLibrary(page);
  await click(page, /^Select Fire at the Pier 4 warehouse$/);
  await click(page, /^Select Pier 4 ablaze/);
  await click(page, 'Labels');
  await fill(page, 'New label', LABEL);
  await click(page, 'Add label');
  await find(page, LABEL, { within: 'dialog' });
  await click(page, 'Done');
  await click(page, `${LABEL} 2`);
  await find(page, 'Export this case');
  await photograph(page, 'cases', viewDownTo('.file-list'));
  await click(page, `${LABEL} 2`);
  await click(page, 'Remove the sample');
  await find(page, 'Open the sample case');
}

async function archive(wallet, page, { archive, theCase: { files, signers } }) {
  const popup = await wallet.popup(await wallet.visit(archive.origin));
  await waitForText(popup, '(redacted)');
  await photograph(popup, 'popup', { to: '.this-page' });
  await click(popup, 'Save all');
  await waitForStatus(popup, /\d+ saved/);
  await popup.close();

  await click(page, /^Fire at the Pier 4 warehouse$/);
  for (const { name, issuer } of Object.values(signers)) {
    await click(page, 'Name this signer');
    await fill(page, 'Paste a key to compare', publishedForm(issuer));
    await fill(page, 'Your name for this signer', name);
    if (issuer === signers.archive.issuer) {
      await (await find(page, 'Trust', { within: 'dialog' })).select('trusted');
      await photograph(page, 'name-signer', DIALOG);
    }
    await click(page, 'Save signer');
    await waitForText(page, name, { selector: 'main .card' });
  }

  await checkFile(page, await wallet.file(files.capture.name, files.capture.bytes));
  await waitForText(page, 'Signers disagree', { selector: '.added' });
  await photograph(page, 'add-files', viewDownTo('.added'));

  await checkFile(page, await wallet.file('warehouse.png', drawPier()));
  await waitForText(page, 'warehouse.png', { selector: '.added' });
  await click(page, 'Attest this file');
  await fill(page, 'Description', 'The warehouse, drawn from across the harbour.');
  await fill(page, 'Location', 'Pier 4, North Harbour');
  await photograph(page, 'attest', DIALOG);
  await click(page, 'Cancel', { within: 'dialog' });
}

async function pressCard(wallet, page, { council, newsroom }) {
  await wallet.allow(council.origin);
  await click(await wallet.popup(await wallet.visit(council.origin)), /^See offer/);
  await click(page, 'Continue');
  await find(page, 'Accept offer', { usable: true });
  await photograph(page, 'receive', { from: 'main', to: '.receive > section', below: 10 });
  await click(page, 'Accept offer');
  await click(page, /Unknown signer/, { within: '.receive' });
  await fill(page, 'Your name for this signer', COUNCIL);
  await click(page, 'Save signer');
  await click(page, 'Save');
  await waitForStatus(page, 'saved');

  await click(await connect(wallet, newsroom.origin + PRESS_DESK), 'Show press card');
  const consent = await wallet.consent();
  await consent.setViewport(CONSENT_WINDOW);
  await click(consent, 'Press card', { within: '.candidate' });
  await find(consent, 'Share', { usable: true });
  await photograph(consent, 'consent');
  await click(consent, 'Decline');
}

async function security(page) {
  await openView(page, 'Lock and backup');
  await find(page, 'Save a backup');
  await photograph(page, 'security', viewDownTo('main .card:nth-of-type(-n + 2)'));
}

const demo = await serveDemo();
const args = ['--disable-lcd-text'];
const wallet = await launch({ browser: 'chromium', keepWelcome: true, args });
try {
  const page = await wallet.opened('options/');
  await page.setViewport(TAB);
  await sampleCase(page);
  await archive(wallet, page, demo);
  await pressCard(wallet, page, demo);
  await security(page);
} finally {
  demo.close();
  await wallet.close();
}
