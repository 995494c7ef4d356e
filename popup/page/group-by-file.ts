import { subjectKey } from '../../src/base/cid.ts';
import type { Found } from '../../src/capture/page.ts';
import type { PageFile } from '../../src/content/findings.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import type { FileSummary, Preview } from '../../src/wallet/model.ts';
import type { Judged } from './use-previews.ts';

/** One row of the popup: a file, or another subject, and all that is said about it. */
export interface FileGroup {
  /** Tells it from the other rows. */
  id: string;
  /** Empty when it has no identifier. */
  keys: string[];
  /** How the page shows or names it. */
  mention?: Found<PageFile>;
  onPage: Judged<Found<Piece>>[];
  lookedUp: Preview[];
  held?: FileSummary;
}

export interface Sightings extends Pick<FileGroup, 'onPage' | 'lookedUp'> {
  mentions: Found<PageFile>[];
  /** Files that a save found behind the page's links. */
  savedKeys: string[];
}

export function keysIn({ mentions, onPage, lookedUp, savedKeys }: Sightings): string[] {
  const subjects = [...onPage, ...lookedUp].flatMap(({ verdict }) => verdict.subjects);
  const cids = mentions.flatMap((mention) => mention.cids);
  return [...new Set([...[...subjects, ...cids].map(subjectKey), ...savedKeys])];
}

/**
 * Files with a failing credential come first, and files that nobody speaks of last. Two CIDs are one
 * file only where the wallet has linked them: a page could lend any file another's signers.
 */
export function groupByFile(sightings: Sightings, heldFiles: FileSummary[]): FileGroup[] {
  const heldByKey = new Map(heldFiles.flatMap((file) => file.keys.map((key) => [key, file])));
  const groups = new Map<string, FileGroup>();
  function add(id: string, keys: string[], held?: FileSummary): FileGroup {
    const group = groups.get(id) ?? { id, keys, held, onPage: [], lookedUp: [] };
    groups.set(id, group);
    return group;
  }
  const idOf = (key: string): string => `key ${heldByKey.get(key)?.key ?? key}`;
  const groupOf = (key: string): FileGroup =>
    add(idOf(key), heldByKey.get(key)?.keys ?? [key], heldByKey.get(key));
  function groupsOf({ id, verdict }: Preview): Set<FileGroup> {
    const keys = verdict.subjects.filter(Boolean).map(subjectKey);
    return new Set(keys.length > 0 ? keys.map(groupOf) : [add(`credential ${id}`, [])]);
  }

  for (const item of sightings.onPage) for (const group of groupsOf(item)) group.onPage.push(item);
  for (const key of sightings.savedKeys) if (heldByKey.has(key)) groupOf(key);
  for (const item of sightings.lookedUp) {
    for (const group of groupsOf(item)) group.lookedUp.push(item);
  }
  const isBare = ({ url, name }: PageFile): boolean => !url && !name;
  for (const mention of sightings.mentions.toSorted((a, b) => +isBare(a) - +isBare(b))) {
    const keys = mention.cids.map(subjectKey);
    const known = keys.find((key) => groups.has(idOf(key)) || heldByKey.has(key));
    const group = known === undefined ? undefined : groupOf(known);
    if (group && isBare(mention) && (group.mention || group.onPage.length > 0)) continue;
    const own = `mention ${mention.url ?? mention.listing ?? keys[0]}`;
    (group && !group.mention ? group : add(own, [])).mention = mention;
  }
  return [...groups.values()].sort((a, b) => urgencyOf(b) - urgencyOf(a));
}

function urgencyOf({ onPage, lookedUp, held }: FileGroup): number {
  const offered = [...onPage, ...lookedUp];
  if (!offered.every(({ verdict }) => isAcceptable(verdict))) return 2;
  return offered.length > 0 || held ? 1 : 0;
}
