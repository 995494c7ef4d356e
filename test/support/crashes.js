// Kills the browser at seeded moments of import, restore and passphrase change.
import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { writeBackup } from '../../src/backup/write.ts';
import { batchesOf } from '../../src/base/batches.ts';
import { callWorker, heldCount, submitBackup, submitPassphrase } from './actions.js';
import { archiveProject, asJsonArray } from './archive-project.js';
import { sha256 } from './attest.js';
import { launch, textOf, upload } from './browser.js';
import { deleteFromProfile } from './profile.js';

const PER_ROUND = 4500;
const PER_FILE = 20;
/** A wallet is used for this many rounds, so that damage from one would show in the next. */
const ROUNDS_PER_WALLET = 6;

export const copyOf = ({ bytes }) => Buffer.from(bytes).toString('base64');

/** Each starts its work, and returns a reader of the page's text: how many `items` are saved. */
const ERRANDS = {
  async import({ wallet, page, items }) {
    await upload(page, 'Add files', await wallet.file('round.json', asJsonArray(items)));
    return reportedOn;
  },

  async restore({ wallet, page, items }) {
    const batches = [...batchesOf(items, PER_ROUND / 3)].map((batch) => ({
      table: 'evidence',
      rows: batch.map((item) => [`${item.id}`, { copies: [copyOf(item)], captures: [] }]),
    }));
    const frames = [];
    for await (const frame of writeBackup(batches, 'backup words', new Date())) frames.push(frame);
    await submitBackup(
      page,
      await wallet.file('round.backup', Buffer.concat(frames)),
      'backup words',
    );
    return reportedOn;
  },

  async 'passphrase change'({ page, lock, round }) {
    const [current] = lock.possible;
    lock.possible.unshift(`passphrase ${round}`);
    await submitPassphrase(page, lock.possible[0], current);
    return (text) => {
      if (/The passphrase is (set|changed)/.test(text)) lock.possible.length = 1;
      return 0;
    };
  },
};

function countCommits(page) {
  return page.evaluate(() => {
    window.commits = 0;
    window.news = new BroadcastChannel('wallet');
    window.news.onmessage = () => window.commits++;
  });
}

export function reportedOn(text) {
  const [, sofar, saved] = /([\d,]+) so far|(\d+) saved/.exec(text) ?? [];
  return Number((sofar ?? saved ?? '0').replaceAll(',', ''));
}

/** Opens the wallet with the newest of the passphrases that it may have, and returns that one. */
async function unlockWithAny(page, possible) {
  const isLocked = (await callWorker(page, 'lockState')) === 'locked';
  for (const passphrase of possible) {
    if (!isLocked && passphrase === undefined) return undefined;
    if (!isLocked) continue;
    const refusal = await callWorker(page, 'unlock', { passphrase }).catch((error) => error);
    if (refusal?.code === 'wrong-passphrase') continue;
    assert.ifError(refusal);
    return passphrase;
  }
  assert.fail('The wallet has none of the passphrases that it should.');
}

/** The index and the evidence must agree, and hold the bytes of every credential that was promised. */
export async function assertHolds(page, promised) {
  const held = new Set();
  for (let after, first = true; first || after; first = false) {
    const { items, next } = await callWorker(page, 'backupRows', { table: 'evidence', after });
    for (const [, { copies }] of items) held.add(copies[0]);
    after = next;
  }
  assert.equal(await heldCount(page), held.size);
  const lost = promised.filter((copy) => !held.has(copy));
  assert.equal(lost.length, 0, `${lost.length} of ${promised.length} credentials are lost.`);
  return [...held];
}

export async function damageOutcomes(page) {
  return (await callWorker(page, 'unseenDamage')).map(({ outcome }) => outcome);
}

/** Yields `{ round, errand, isLost, moment, reported, held }` after each kill that the wallet survived. */
export async function* surviveCrashes({ rounds, seed }) {
  for (let start = 0; start < rounds; start += ROUNDS_PER_WALLET) {
    const wallet = await launch();
    const lock = { possible: [undefined] };
    let promised = [];
    try {
      let page = await wallet.options();
      for (let round = start; round < Math.min(rounds, start + ROUNDS_PER_WALLET); round++) {
        const [errand, begin] = Object.entries(ERRANDS)[round % 3];
        const items = [...archiveProject(PER_ROUND, PER_FILE, round * PER_ROUND)];
        const [delay, commits] = sha256(`${seed}/${round}`);
        await countCommits(page);
        const readReport = await begin({ wallet, page, items, lock, round });

        // Counted from a commit, so that the moment falls within the work on any machine.
        const wanted = errand === 'passphrase change' ? commits % 2 : commits % 4;
        await page.waitForFunction((count) => window.commits >= count, { polling: 10 }, wanted);
        await pause(delay);
        const reported = readReport(await textOf(page));
        await wallet.kill();
        // Every fourth time the replica alone must keep the promise.
        const isLost = round % 4 === 3;
        if (isLost) await deleteFromProfile(wallet, 'databases');

        await wallet.restart();
        page = await wallet.options();
        lock.possible = [await unlockWithAny(page, lock.possible)];
        const added = items.slice(0, reported).map(copyOf);
        promised = await assertHolds(page, [...promised, ...added]);
        assert.deepEqual(await damageOutcomes(page), isLost ? ['restored'] : []);
        await callWorker(page, 'dismissDamage');
        yield {
          round,
          errand,
          isLost,
          moment: `${delay} ms after commit ${wanted}`,
          reported,
          held: promised.length,
        };
      }
    } finally {
      await wallet.close();
    }
  }
}
