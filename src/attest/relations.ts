import { CID } from 'multiformats/cid';
import { canonicalCid } from '../base/cid.ts';
import { CodedError } from '../base/errors.ts';
import { asArray, isMap } from '../base/json.ts';
import type { Value } from '../credential/verdict.ts';
import { type Draft, fileCidOf } from './draft.ts';

/** That one file was made from another. Both are CIDs. */
export interface Relation {
  parent: string;
  child: string;
  /** Starling uses `related`, `transcoded`, `redacted`, `verified` and `encrypted`. Any word will do. */
  type: string;
}

export type Direction = 'parents' | 'children';

/** What the signer last said of a file's parents or children, if anything. */
export type Earlier = (subject: string, attribute: Direction) => Promise<Value | undefined>;

/**
 * Both directions of each relation, as Starling writes them: a map from the type to a list of links.
 * A later value replaces an earlier one, so each repeats what the signer has said before.
 */
export async function relationDrafts(relations: Relation[], earlier: Earlier): Promise<Draft[]> {
  const drafts = new Map<string, Draft>();

  async function add(file: CID, attribute: Direction, type: string, other: CID): Promise<void> {
    const [subject, name] = [file.toString(), `${canonicalCid(file)} ${attribute}`];
    const before = drafts.get(name)?.value ?? (await earlier(subject, attribute));
    drafts.set(name, { subject, attribute, value: withLink(before, type, other) });
  }

  for (const { type, ...files } of relations) {
    const [parent, child] = [fileCidOf(files.parent), fileCidOf(files.child)];
    if (type === '') throw new CodedError('bad-statement', 'A relation needs a type.');
    if (isSameFile(parent, child))
      throw new CodedError('bad-statement', 'A file cannot derive from itself.');
    await add(child, 'parents', type, parent);
    await add(parent, 'children', type, child);
  }
  return [...drafts.values()];
}

function withLink(before: Value | undefined, type: string, link: CID): Value {
  const lists = new Map<string, Value>(isMap(before) ? Object.entries(before) : []);
  const links = asArray(lists.get(type));
  const isListed = links.some((one) => one instanceof CID && isSameFile(one, link));
  return Object.fromEntries(lists.set(type, isListed ? links : [...links, link]));
}

function isSameFile(a: CID, b: CID): boolean {
  return canonicalCid(a) === canonicalCid(b);
}
