import { batchesOf } from '../base/batches.ts';
import type { Answer, VerifyOptions } from '../credential/examination.ts';
import { formatOf } from '../credential/formats/index.ts';
import { bounded, mergeAnswers } from './entry.ts';
import { groupByFile, reindex } from './index/indexing.ts';
import { outdateSketches } from './index/sketches.ts';
import { judge, verifyOptions } from './judge.ts';
import type { Held } from './model.ts';
import { toHeld } from './read.ts';
import { PARALLEL_REQUESTS } from './save.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

type Network = Pick<VerifyOptions, 'fetch' | 'allowHosts' | 'blockExplorer' | 'calendars'>;

/**
 * Fetches what these credentials' checks need, and keeps the answers with them. Gives the online
 * verdicts, whose messages say what could not be reached.
 */
export async function checkOnline(
  wallet: Wallet,
  ids: string[],
  network: Network,
): Promise<Held[]> {
  const checked: Held[] = [];
  for (const batch of batchesOf(ids, PARALLEL_REQUESTS)) {
    const { entries, options } = await transaction(wallet, async () => ({
      entries: await wallet.evidence.getMany(batch),
      options: await verifyOptions(wallet),
    }));
    const judged = await judge(entries, { ...options, ...network });

    await transaction(wallet, async () => {
      // Read again: an entry may have grown or gone while the network was slow.
      const current = await wallet.evidence.getMany(batch);
      for (const { id, entry: before, answers } of judged) {
        const entry = current.get(id);
        if (!entry) continue;
        entry.answers = replaceAnswers(before.answers, entry.answers, answers);
        current.set(id, await bounded(entry, options));
      }
      await wallet.evidence.put(current);
      // A timestamp never changes a status, so only sketches need hear of it.
      await outdateSketches(wallet, [...groupByFile(judged).keys()]);
      const affected = judged.filter(
        ({ examination }) => formatOf(examination.verdict)?.answersAffectStatus,
      );
      await reindex(wallet, [...groupByFile(affected).keys()]);
    });
    checked.push(...judged.map(toHeld));
  }
  return checked;
}

/**
 * What the check settled on replaces what it started from, whatever their dates: a clock that was
 * once wrong must not pin an answer for ever. One that another check stored meanwhile still competes.
 */
function replaceAnswers(
  before: Answer[] = [],
  stored: Answer[] = [],
  examined: Answer[],
): Answer[] | undefined {
  const isNew = ({ name, fetchedAt, body }: Answer): boolean =>
    !before.some((old) => old.name === name && old.fetchedAt === fetchedAt && old.body === body);
  const news = mergeAnswers(stored.filter(isNew), examined.filter(isNew)) ?? [];
  const standing = stored.filter(({ name }) => !news.some((answer) => answer.name === name));
  return mergeAnswers(standing, news);
}
