// The user's own labels and notes. A file's are those under any of its linked CIDs, taken together.
import { isUsualCid } from '../base/cid.ts';
import { CodedError } from '../base/errors.ts';
import { linkedKeys } from './links.ts';
import type { Annotation, Label } from './model.ts';
import type { Matcher } from './search.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

const MAX_LABEL_LENGTH = 60;
const MAX_NOTE_LENGTH = 20_000;
/** Past this many, looking for each key in a page's outline costs more than reading the page. */
const MAX_KEYS_IN_OUTLINE = 200;

/** Loses nothing of any: all the labels, and each note that is not already part of another. */
export function mergeAnnotations(...annotations: Annotation[]): Annotation {
  const labels: string[] = [];
  for (const label of annotations.flatMap((one) => one.labels)) {
    if (!labels.some((known) => isSameLabel(known, label))) labels.push(label);
  }
  const notes = [...new Set(annotations.flatMap(({ note }) => note ?? []))];
  const isPartOf = (note: string, other: string): boolean =>
    other !== note && `\n${other}\n`.includes(`\n${note}\n`);
  const note = notes.filter((one) => !notes.some((other) => isPartOf(one, other))).join('\n\n');
  return { labels, ...(note && { note }) };
}

/** For each of these files that has one, by the key that was given. */
export function annotationsOf(wallet: Wallet, keys: string[]): Promise<Map<string, Annotation>> {
  return transaction(wallet, async () => {
    const rows = await wallet.collections.annotations.all();
    const found = new Map<string, Annotation>();
    for (const [key, group] of await groupsOf(wallet, keys)) {
      const parts = group.flatMap((linked) => rows.get(linked) ?? []);
      if (parts.length > 0) found.set(key, mergeAnnotations(...parts));
    }
    return found;
  });
}

/** Every label in use, by name. */
export function listLabels(wallet: Wallet): Promise<Label[]> {
  return transaction(wallet, async () => {
    const rows = await wallet.collections.annotations.all();
    const files = new Map<string, { name: string; keys: Set<string> }>();
    for (const [key, [fileKey]] of await heldGroupsOf(wallet, [...rows.keys()])) {
      for (const name of rows.get(key)?.labels ?? []) {
        const label = files.get(name.toLowerCase()) ?? { name, keys: new Set() };
        files.set(name.toLowerCase(), label);
        label.keys.add(fileKey);
      }
    }
    const labels = Array.from(files.values(), ({ name, keys }) => ({ name, keys: [...keys] }));
    return labels.sort((a, b) => a.name.localeCompare(b.name));
  });
}

/** A label that differs from one in use only by case is that label. */
export async function addLabel(wallet: Wallet, keys: string[], text: string): Promise<void> {
  const typed = text.normalize().replace(/\s+/g, ' ').trim();
  if (typed === '' || typed.length > MAX_LABEL_LENGTH) {
    throw new CodedError('bad-label', `A label needs 1 to ${MAX_LABEL_LENGTH} characters.`);
  }
  await transaction(wallet, async () => {
    const rows = await wallet.collections.annotations.all();
    const inUse = [...rows.values()].flatMap(({ labels }) => labels);
    const labels = [inUse.find((label) => isSameLabel(label, typed)) ?? typed];
    await rewrite(wallet, keys, (annotation) => mergeAnnotations(annotation, { labels }));
  });
}

export function removeLabel(wallet: Wallet, keys: string[], label: string): Promise<void> {
  return transaction(wallet, () =>
    rewrite(wallet, keys, (annotation) => ({
      ...annotation,
      labels: annotation.labels.filter((other) => !isSameLabel(other, label)),
    })),
  );
}

/** A blank text removes the note. */
export async function setNote(wallet: Wallet, key: string, text: string): Promise<void> {
  const note = text.trim();
  if (note.length > MAX_NOTE_LENGTH) {
    const limit = MAX_NOTE_LENGTH.toLocaleString('en');
    throw new CodedError('note-too-long', `A note holds ${limit} characters. Shorten this one.`);
  }
  await transaction(wallet, () =>
    rewrite(wallet, [key], ({ labels }) => ({ labels, ...(note && { note }) })),
  );
}

/** Narrows a search to the files under a label. Call within a transaction. */
export async function narrowToLabel(
  wallet: Wallet,
  label: string,
  matcher?: Matcher,
): Promise<Matcher> {
  const labelled = [...(await wallet.collections.annotations.all())]
    .filter(([, { labels }]) => labels.some((other) => isSameLabel(other, label)))
    .map(([key]) => key);
  const keys = await linkedKeys(wallet, labelled);
  const wanted = new Set(keys);
  const showInOutline = keys.length <= MAX_KEYS_IN_OUTLINE && keys.every(isUsualCid);
  return {
    mayMatch: (outline) =>
      (!showInOutline || keys.some((key) => outline.includes(key))) &&
      (matcher?.mayMatch(outline) ?? true),
    matches: (key, row) => wanted.has(key) && (matcher?.matches(key, row) ?? true),
  };
}

/**
 * Deletes and returns the rows of those of these files that have no credential left. Call within a
 * transaction, before their links go.
 */
export async function takeUnusedAnnotations(
  wallet: Wallet,
  keys: string[],
): Promise<[string, Annotation][]> {
  const { annotations } = wallet.collections;
  const rows = await annotations.getMany(await linkedKeys(wallet, keys));
  const held = await heldGroupsOf(wallet, [...rows.keys()]);
  const unused = [...rows].filter(([key]) => !held.has(key));
  await annotations.delete(unused.map(([key]) => key));
  return unused;
}

/** Adds to whatever the file has been given since. Call within a transaction. */
export async function putAnnotationBack(
  { collections: { annotations } }: Wallet,
  [key, row]: [string, Annotation],
): Promise<void> {
  const since = await annotations.get(key);
  await annotations.put([[key, since ? mergeAnnotations(row, since) : row]]);
}

/** Leaves each held file with one row at most. */
async function rewrite(
  wallet: Wallet,
  keys: string[],
  change: (annotation: Annotation) => Annotation,
): Promise<void> {
  const { annotations } = wallet.collections;
  const groups = [...(await heldGroupsOf(wallet, keys)).values()];
  if (groups.length === 0) {
    throw new CodedError('not-held', 'The wallet no longer holds anything about this file.');
  }
  const rows = await annotations.getMany(groups.flat());
  const changed = groups.map((group): [string, Annotation] => [
    group[0],
    change(mergeAnnotations(...group.flatMap((key) => rows.get(key) ?? []))),
  ]);
  await annotations.delete([...rows.keys()]);
  await annotations.put(
    new Map(changed.filter(([, { labels, note }]) => labels.length > 0 || note)),
  );
}

/** For each key, all the keys of its file. */
async function groupsOf(wallet: Wallet, keys: string[]): Promise<Map<string, string[]>> {
  const links = await wallet.collections.links.getMany(keys);
  return new Map(keys.map((key) => [key, links.get(key)?.keys ?? [key]]));
}

/** The same for the files that have a credential, with the key by which the list knows each first. */
async function heldGroupsOf(
  wallet: Wallet,
  keys: string[],
): Promise<Map<string, [string, ...string[]]>> {
  const groups = await groupsOf(wallet, keys);
  const rows = await wallet.files.getMany([...groups.values()].flat());
  const held = new Map<string, [string, ...string[]]>();
  for (const [key, group] of groups) {
    const listed = group.find((linked) => rows.has(linked));
    if (listed) held.set(key, [listed, ...group.filter((linked) => linked !== listed)]);
  }
  return held;
}

function isSameLabel(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
