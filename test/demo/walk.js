import { builtPath } from '../../src/cli/open/places.ts';
import { click, launch, textOf, upload, waitForStatus, waitForText } from '../support/browser.js';

const TALLY = /\d+ saved, \d+ already held, \d+ rejected/;

/** Prints what a step returned, and fails the walk if that is not what the step should give. */
async function step(title, expected, action) {
  console.log(title);
  const result = await action();
  console.log(`${result.replace(/^/gm, '    ')}\n`);
  if (!result.includes(expected)) throw new Error(`That step should have given "${expected}".`);
}

/** Does the demo as a person would: through the real popup and the real consent window. */
export async function walk(demo, family) {
  const wallet = await launch({ browser: family, extension: builtPath(family) });
  try {
    await atTheArchive(wallet, demo);
    await atTheNewsroom(wallet, demo);
  } finally {
    await wallet.close();
  }
  console.log('Every step gave what it should.');
}

async function atTheArchive(wallet, { archive, theCase: { attestations, files } }) {
  const page = await wallet.visit(archive.origin);
  const popup = await wallet.popup(page);

  const tally = `${attestations.length} saved, 0 already held, 1 rejected`;
  await step('At the archive, choose "Save all" in the popup.', tally, async () => {
    await click(popup, 'Save all');
    return waitForStatus(popup, TALLY);
  });
}
