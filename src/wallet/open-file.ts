import type { Brief } from '../inspect/brief.ts';
import { chooseBrief, type Sketched } from '../inspect/choose-brief.ts';
import { assessDigests, type Differences, differencesIn } from '../inspect/digest.ts';
import { type Sketch, sketchOf } from '../inspect/sketch.ts';
import type { Trust } from '../inspect/standing.ts';
import { readUpkeep } from './index/indexing.ts';
import { isOutdated } from './index/rounds.ts';
import { readSketches, UNSKETCHED } from './index/sketches.ts';
import { linkedKeys } from './links.ts';
import { describeFiles, fileSummaryOf, outdatedSummaryOf } from './list.ts';
import type { FileSummary, Held } from './model.ts';
import { judgeEach, judgePage, toHeld } from './read.ts';
import { fileTheUnfiled, recheckNow } from './recheck.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

/** A file with more credentials than this opens with a brief. */
const MOST_OPENED_WHOLE = 500;

/** With neither `credentials` nor `brief`, the credentials are to be read a page at a time. */
export interface OpenedFile {
  /** Absent when nothing is held about it. */
  summary?: FileSummary;
  /** All of them. */
  credentials?: Held[];
  brief?: Brief<Held>;
  /** It has to be judged in full before it has a brief: open it with `openRechecked`. */
  needsRecheck?: boolean;
}

/** What the index holds under one of a file's CIDs. */
interface Part {
  key: string;
  ids: string[];
  sketches: Sketch[];
}

interface Large {
  parts: Part[];
  assessment: Brief['assessment'];
  differences: Differences;
  trust: Trust;
}

/** What a file's page opens with. Every credential in it is judged afresh. */
export async function openFile(wallet: Wallet, key: string): Promise<OpenedFile> {
  await fileTheUnfiled(wallet);
  const { summary, ids, large } = await transaction(wallet, () => readIndex(wallet, key));
  if (!summary) return {};
  if (ids) {
    const { items, next } = await judgePage(wallet, ids, { limit: MOST_OPENED_WHOLE });
    return {
      summary: summary.isOutdated ? (await describeFiles(wallet, [key]))[0] : summary,
      ...(next === undefined && { credentials: items.map(toHeld) }),
    };
  }
  const brief = large && (await briefOf(wallet, large));
  return brief ? { summary, brief } : { summary, needsRecheck: true };
}

export async function openRechecked(wallet: Wallet, key: string): Promise<OpenedFile> {
  await recheckNow(wallet, await transaction(wallet, () => linkedKeys(wallet, [key])));
  return openFile(wallet, key);
}

/** Gives a small file's `ids`, or what a large one's brief is made from, unless that is outdated. */
async function readIndex(
  wallet: Wallet,
  asked: string,
): Promise<{ summary?: FileSummary; ids?: string[]; large?: Large }> {
  const keys = await linkedKeys(wallet, [asked]);
  const [files, terms] = [await wallet.files.getMany(keys), await wallet.terms.getMany(keys)];
  const [first, ...others] = Array.from(files, ([key, row]) => ({ key, ...row }));
  if (!first) return {};
  const rows = [first, ...others] as const;
  const trust = await wallet.collections.signers.all();
  const { recheck } = await readUpkeep(wallet);
  const isSmall = rows.reduce((sum, { count }) => sum + count, 0) <= MOST_OPENED_WHOLE;
  const ids = isSmall ? [...new Set([...terms.values()].flatMap((row) => row.ids))] : undefined;
  if (rows.some((row) => isOutdated(recheck, row)))
    return { summary: outdatedSummaryOf(rows, keys, trust), ids };

  const differences = differencesIn(rows, trust);
  const assessment = assessDigests(rows, trust, differences);
  const summary = fileSummaryOf(rows, keys, assessment);
  if (ids) return { summary, ids };
  const parts: Part[] = [];
  for (const [key, row] of files) {
    const sketches = await readSketches(wallet, key, row);
    if (!sketches) return { summary };
    parts.push({ key, ids: terms.get(key)?.ids ?? [], sketches });
  }
  return { summary, large: { parts, assessment, differences, trust } };
}

/** Nothing if a credential, judged afresh, is not what the index says. */
async function briefOf(wallet: Wallet, large: Large): Promise<Brief<Held> | undefined> {
  const { parts, assessment, differences, trust } = large;
  const judged = new Map<string, Held>();
  async function judgeMissing(ids: string[]): Promise<void> {
    const missing = ids.filter((id) => !judged.has(id));
    for await (const one of judgeEach(wallet, missing)) judged.set(one.id, toHeld(one));
  }
  const freshSketch = (id: string, key: string): Sketch | undefined => {
    const held = judged.get(id);
    return held && sketchOf(held, key);
  };

  await judgeMissing(parts.flatMap(({ ids }) => ids.slice(0, UNSKETCHED)));
  const all = new Map<string, Sketched>();
  for (const { key, ids, sketches } of parts) {
    for (const [place, id] of ids.entries()) {
      const sketch = place < UNSKETCHED ? freshSketch(id, key) : sketches[place - UNSKETCHED];
      if (!sketch) return undefined;
      // A credential may speak of the file under two of its CIDs.
      const known = sketch.signer === undefined ? undefined : all.get(id)?.sketch.attributes;
      const attributes = known && [...known, ...sketch.attributes];
      all.set(id, { id, sketch: attributes ? { ...sketch, attributes } : sketch });
    }
  }

  const choice = chooseBrief([...all.values()], differences, trust);
  await judgeMissing(choice.ids);
  const isAsIndexed = parts.every(({ key, ids, sketches }) =>
    sketches.every((sketch, place) => {
      const id = ids[UNSKETCHED + place] ?? '';
      return !judged.has(id) || JSON.stringify(freshSketch(id, key)) === JSON.stringify(sketch);
    }),
  );
  const credentials = choice.ids.flatMap((id) => judged.get(id) ?? []);
  if (!isAsIndexed || credentials.length < choice.ids.length) return undefined;
  const issuers = new Set(credentials.map(({ verdict }) => verdict.issuer));
  return {
    assessment,
    attributes: choice.attributes,
    credentials,
    trust: [...trust].filter(([issuer]) => issuers.has(issuer)),
  };
}
