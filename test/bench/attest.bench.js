// The built extension attests many small files, against importing the credentials that come of it.
import { heldCount } from '../support/actions.js';
import { click, find, launch, upload } from '../support/browser.js';
import { round, settledPage, timed, timeImport } from './timing.js';

const CLAIMS_PER_FILE = 4;
const PATIENT = { timeout: 600_000 };

export async function run({ small }) {
  const files = small ? 50 : 1000;
  const claims = files * CLAIMS_PER_FILE;
  const [signer, reader] = [await launch(), await launch()];
  try {
    const { reading, signing, path } = await attestFiles(signer, files, claims);
    const importing = await timeImport(reader, path, claims);
    console.table({
      [`reading ${files} files, seconds`]: round(reading),
      [`signing ${claims} claims until committed, seconds`]: round(signing),
      'importing those credentials, seconds': round(importing),
      'reading and signing, against importing (3 at most)': round((reading + signing) / importing),
      '  signing alone': round(signing / importing),
    });
  } finally {
    await Promise.all([signer.close(), reader.close()]);
  }
}

async function attestFiles(wallet, files, claims) {
  const paths = [];
  for (let number = 0; number < files; number++)
    paths.push(await wallet.file(`note-${number}.txt`, `Field note ${number}. `.repeat(60)));
  const page = await settledPage(wallet);
  const open = `Attest ${files.toLocaleString('en')} files`;
  const reading = await timed(page, 'change', ['button:enabled', open], () =>
    upload(page, 'Add files', ...paths),
  );
  await click(page, open);
  const sign = `Sign ${claims.toLocaleString('en')} claims`;
  await find(page, sign, { usable: true, ...PATIENT });
  const signing = await timed(page, 'click', ['[role=status]', 'Signed '], () => click(page, sign));
  await expectHeld(page, claims);

  await click(page, 'Done');
  await click(page, 'Clear results');
  await click(page, 'Select all');
  await click(page, 'Export', PATIENT);
  await click(page, 'Array of credentials');
  const { path } = await wallet.download(() => click(page, 'Save file'));
  await page.close();
  return { reading, signing, path };
}

async function expectHeld(page, claims) {
  const held = await heldCount(page);
  if (held !== claims) throw new Error(`Expected ${claims} credentials, and found ${held}.`);
}
