import type { Page } from 'puppeteer-core';
import type { Family } from '../cli/open/find-browser.ts';
import { builtPath } from '../cli/open/places.ts';
import { click, textOf, until, upload, waitForStatus, waitForText } from './automation/page.ts';
import { Session } from './automation/session.ts';
import type { Case } from './case.ts';
import { COUNCIL } from './press-card.ts';
import { PRESS_DESK } from './sites/press-desk.ts';
import type { Site } from './sites/server.ts';

export interface Demo {
  theCase: Case;
  archive: Site;
  newsroom: Site;
  council: Site;
  close: () => void;
}

/** Prints what a step returned, and fails the walk if that is not what the step should give. */
async function step(title: string, expected: string, action: () => Promise<string>): Promise<void> {
  console.log(title);
  const result = await action();
  console.log(`${result.replace(/^/gm, '    ')}\n`);
  if (!result.includes(expected)) throw new Error(`That step should have given "${expected}".`);
}

/** Does the demo as a person would: through the real popup and the real consent window. */
export async function walk(demo: Demo, family: Family): Promise<void> {
  const wallet = await Session.launch({ browser: family, extension: builtPath(family) });
  try {
    await atTheArchive(wallet, demo);
    await atTheNewsroom(wallet, demo);
    await withAPressCard(wallet, demo);
  } finally {
    await wallet.close();
  }
  console.log('Every step gave what it should.');
}

async function atTheArchive(wallet: Session, { archive, theCase }: Demo): Promise<void> {
  const { attestations, files } = theCase;
  const page = await wallet.visit(archive.origin);
  const popup = await wallet.popup(page);

  const tally = `${attestations.length} saved, 0 already held, 1 rejected`;
  await step('At the archive, choose "Save all" in the popup.', tally, async () => {
    await click(popup, 'Save all');
    return `${await waitForStatus(popup, /\d+ saved/)}\nRejected: ${await textOf(popup, '.rejections p')}`;
  });

  await step('Open the popup again. The wallet lists:', String(files.redacted.cid), async () => {
    const again = await wallet.popup(page);
    await waitForText(again, '(redacted)', { selector: '.file-list' });
    return again.evaluate(() =>
      [...document.querySelectorAll<HTMLElement>('.file-list > li')]
        .flatMap((row) => [
          row.innerText.split(/\n+/).join(' · '),
          `  ${row.querySelector<HTMLElement>('.opener')?.title ?? ''}`,
        ])
        .join('\n'),
    );
  });

  const { name } = files.capture;
  await step(`Download ${name}, and check it in the library.`, 'about these bytes', async () => {
    const { path } = await wallet.download(() => click(page, `Download ${name}`));
    const library = await wallet.options();
    await upload(library, 'Add files', path);
    const found = /\d+ credentials about these bytes/;
    return found.exec(await waitForText(library, found))?.[0] ?? '';
  });
}

async function atTheNewsroom(wallet: Session, { newsroom }: Demo): Promise<void> {
  const page = await wallet.visit(newsroom.origin);
  const answer = async (choice: string): Promise<string> => {
    await click(page, 'Send credentials');
    const consent = await wallet.consent();
    await click(consent, choice);
    return outcomeOn(wallet, page);
  };

  await step('At the newsroom, choose "Connect this site".', 'A wallet is', async () => {
    const before = await textOf(page, '#wallet');
    await wallet.allow(newsroom.origin);
    await click(await wallet.popup(page), 'Connect this site');
    const after = await waitForText(page, 'A wallet is', { selector: '#wallet' });
    return `Before: ${before}\nAfter:  ${after}`;
  });

  await step('The newsroom asks. Choose "Decline".', 'NotAllowedError', () => answer('Decline'));

  await step('It asks again. Choose "Share". Its server answers:', 'Accepted', async () => {
    return `${await answer('Share')}\nHolder: ${await textOf(page, '#holder')}`;
  });

  await step('Send its server the same presentation again.', 'used before', async () => {
    await click(page, 'Replay the answer');
    return outcomeOn(wallet, page);
  });
}

/** The newsroom must be connected. */
export async function withAPressCard(wallet: Session, { council, newsroom }: Demo): Promise<void> {
  const library = (await wallet.pages('options/'))[0] ?? (await wallet.options());
  await wallet.allow(council.origin);
  const popup = await wallet.popup(await wallet.visit(council.origin));

  await step(
    'At the press council, choose "See offer", and accept.',
    'Your Name Here',
    async () => {
      await click(popup, /^See offer/);
      await click(library, 'Continue');
      await click(library, 'Accept offer');
      await waitForText(library, 'Outlet', { selector: '.received-facts' });
      const claims = await library.evaluate(() =>
        [...document.querySelectorAll<HTMLElement>('.received-facts dl:last-child > div')]
          .map((row) => row.innerText.replace(/\n+/, ': '))
          .join('\n'),
      );
      await click(library, 'Save');
      return `${claims}\n${await waitForStatus(library, 'saved')}`;
    },
  );

  const expected = `Learned: Outlet: The Example Gazette, Accrediting body: ${COUNCIL}\nNot learned: Name, Birth date`;
  await step('At the press desk, tick the card and choose "Share".', expected, async () => {
    const page = await wallet.visit(newsroom.origin + PRESS_DESK);
    await click(page, 'Show press card');
    const consent = await wallet.consent();
    await click(consent, 'Press card', { within: '.candidate' });
    await click(consent, 'Share');
    const listed = async (section: string) =>
      (await textOf(page, `${section} ul`)).replaceAll('\n', ', ');
    return [
      await outcomeOn(wallet, page),
      `Learned: ${await listed('#learned')}`,
      `Not learned: ${await listed('#withheld')}`,
    ].join('\n');
  });
}

/** What one of the newsroom's pages says, once the consent window has closed. */
async function outcomeOn(wallet: Session, page: Page): Promise<string> {
  await until(async () => (await wallet.pages('popup/consent')).length === 0, 'it to close');
  return waitForStatus(page, /^(Accepted|Refused|Nothing arrived)/);
}
