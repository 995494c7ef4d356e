import { CID } from 'multiformats/cid';
import { canonicalCid } from '../../base/cid.ts';
import { foldedWords } from '../../base/fold.ts';
import { isMap } from '../../base/json.ts';
import type { Examination } from '../../credential/examination.ts';
import { formatOf } from '../../credential/formats/index.ts';
import { provenIssuer, type Status, type Value } from '../../credential/verdict.ts';
import type { Capture } from '../model.ts';

/** How much of one credential's text can be searched. */
const MAX_SEARCHED_CHARACTERS = 65_536;

/** A file's credentials, and what it can be found by. */
export interface TermsRow {
  ids: string[];
  /** Distinct folded words, with spaces between. */
  words: string;
  tags: string[];
  /** The round in which it was written. */
  round?: number;
}

export interface Terms {
  words: Set<string>;
  tags: Set<string>;
}

/** An issuer is a `signer` where its signature holds over the content, and is only `stated` elsewhere. */
export type TagKind =
  | 'signer'
  | 'certified'
  | 'stated'
  | 'status'
  | 'signer-status'
  | 'site'
  | 'day'
  | 'related'
  | 'needs'
  | 'context'
  | 'subjects';

/** Tags are stored a line each, so a line break in a value must not start a new one. */
export function tag(kind: TagKind, value: string): string {
  return `${kind}:${value.replaceAll('\n', ' ')}`;
}

/** One credential has both this signer and this status. */
export function signerStatusTag(signer: string, status: Status): string {
  return tag('signer-status', `${status} ${signer}`);
}

export function tagValues(tags: Iterable<string>, kind: TagKind): string[] {
  const prefix = tag(kind, '');
  return [...tags].flatMap((text) => (text.startsWith(prefix) ? [text.slice(prefix.length)] : []));
}

/** A page's words on the first line, then its tags. A search skips the pages that lack its terms. */
export function outlineOf(rows: TermsRow[]): string {
  const words = new Set(rows.flatMap((row) => row.words.split(' ')));
  return [[...words].join(' '), ...new Set(rows.flatMap(({ tags }) => tags))].join('\n');
}

export function tagsInOutline(outline: string): string[] {
  return outline.split('\n').slice(1);
}

export function addCredentialTerms(
  { words, tags }: Terms,
  { verdict, details }: Examination,
  subjects: string[],
): void {
  const texts = [...Object.values(details.name ?? {}), ...Object.values(details.description ?? {})];
  for (const { subject, attribute, value } of verdict.claims) {
    if (!subjects.includes(subject)) continue;
    texts.push(attribute);
    const isRelation = attribute === 'parents' || attribute === 'children';
    visit(value, (leaf) => {
      if (!(leaf instanceof CID)) return void texts.push(leaf);
      texts.push(canonicalCid(leaf));
      if (isRelation) tags.add(tag('related', canonicalCid(leaf)));
    });
  }
  const signer = provenIssuer(verdict);
  const text = `${signer ?? ''} ${texts.join(' ')}`;
  for (const word of foldedWords(text.slice(0, MAX_SEARCHED_CHARACTERS))) words.add(word);

  tags.add(tag('status', verdict.status));
  if (signer) tags.add(tag('signer', signer)).add(signerStatusTag(signer, verdict.status));
  else if (verdict.issuer) tags.add(tag('stated', verdict.issuer));
  if (signer && verdict.signer)
    tags.add(tag('certified', JSON.stringify([signer, verdict.signer])));
  if (verdict.subjects.length > 1) tags.add(tag('subjects', 'several'));
  const day = verdict.checks.signature === 'pass' && dayOf(details.claimedTime);
  if (day) tags.add(tag('day', day));
  if (details.encryption === 'sealed' || verdict.reason === 'needs-key')
    tags.add(tag('needs', 'key'));
  if (formatOf(verdict)?.usesContexts) tags.add(tag('needs', 'contexts'));
  if (verdict.signer) tags.add(tag('needs', 'trustLists'));
  if (details.validFrom ?? details.validUntil) tags.add(tag('needs', 'clock'));
  for (const url of details.missingContexts ?? []) tags.add(tag('context', url));
}

/** In UTC, as times are shown. */
function dayOf(time = ''): string | undefined {
  const inUtc = time.endsWith('Z') ? time : ((new Date(time).toJSON() as string | null) ?? time);
  return /^\d{4}-\d\d-\d\d/.exec(inUtc)?.[0];
}

export function captureTerms({ url, label, archived }: Capture): Terms {
  const text = [url, label, archived?.url].join(' ');
  const host = url && URL.canParse(url) && new URL(url).host;
  return { words: new Set(foldedWords(text)), tags: new Set(host ? [tag('site', host)] : []) };
}

/** Calls `onLeaf` with each key, text and link in a value. */
export function visit(value: Value, onLeaf: (leaf: string | CID) => void): void {
  if (value === null || value instanceof Uint8Array) return;
  if (Array.isArray(value)) {
    for (const item of value) visit(item, onLeaf);
  } else if (isMap(value)) {
    for (const [key, member] of Object.entries(value)) {
      onLeaf(key);
      visit(member, onLeaf);
    }
  } else {
    onLeaf(value instanceof CID ? value : String(value));
  }
}
