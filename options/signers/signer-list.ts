import * as v from 'valibot';
import { fromBase64 } from '../../src/base/bytes.ts';
import { CodedError } from '../../src/base/errors.ts';
import { fold } from '../../src/base/fold.ts';
import { isMap } from '../../src/base/json.ts';
import { parseJson } from '../../src/credential/input/json.ts';
import { decodeText } from '../../src/credential/input/text.ts';
import { ISSUER_PREFIX, issuerOf } from '../../src/credential/keys/key-urn.ts';
import type { Signer } from '../../src/wallet/model.ts';

export type Signers = Map<string, Signer>;

export const MAX_NAME_LENGTH = 100;
const MAX_LIST_BYTES = 8 * 1024 * 1024;
const LIST_TYPE = 'AttestationWalletSigners';

const Entry = v.object({
  issuer: v.string(),
  name: v.optional(v.pipe(v.string(), v.maxLength(MAX_NAME_LENGTH))),
  trust: v.optional(v.picklist(['trusted', 'distrusted'])),
});

/** An identifier as verdicts spell it, or nothing. A bare Ed25519 key is an attestation signer's. */
export function parseIssuer(text: string): string | undefined {
  const trimmed = text.trim();
  const key = trimmed.replace(ISSUER_PREFIX, '');
  if (/^[\w+/-]{43}=?$/.test(key)) return issuerOf(fromBase64(key));
  return key === trimmed && /^[a-z][a-z\d+.-]*:\S+$/i.test(trimmed) ? trimmed : undefined;
}

/** The row to store, or `null` when it says nothing. */
export function toRow({ name, trust }: Signer): Signer | null {
  const trimmed = name?.trim();
  return trimmed || trust ? { ...(trimmed && { name: trimmed }), ...(trust && { trust }) } : null;
}

export function writeSignerList(signers: Signers): string {
  const entries = Array.from(signers, ([issuer, signer]) => ({ issuer, ...signer }));
  return `${JSON.stringify({ type: LIST_TYPE, version: 1, signers: entries }, null, 2)}\n`;
}

/** All of the list or none of it: half of someone's distrust would mislead. */
export async function readSignerList(file: Blob): Promise<Signers> {
  const list =
    file.size <= MAX_LIST_BYTES && parseOrNothing(new Uint8Array(await file.arrayBuffer()));
  if (!isMap(list) || list.type !== LIST_TYPE || !Array.isArray(list.signers)) {
    throw new CodedError('not-a-signer-list', 'This file is not a whole list of signers.');
  }
  if (list.version !== 1) {
    throw new CodedError('newer-version', 'This list needs a newer version of the wallet.');
  }
  const signers: Signers = new Map();
  for (const [index, item] of list.signers.entries()) {
    const issuer = v.is(Entry, item) && parseIssuer(item.issuer);
    if (!issuer || signers.has(issuer)) {
      const fault = issuer ? 'repeats an earlier one' : 'has a faulty issuer, name or trust';
      throw new CodedError('bad-signer', `Signer ${index + 1} of this list ${fault}.`);
    }
    signers.set(issuer, toRow(item) ?? {});
  }
  return signers;
}

function parseOrNothing(bytes: Uint8Array): unknown {
  try {
    return parseJson(decodeText(bytes));
  } catch {
    return undefined;
  }
}

export interface Merge {
  changes: [string, Signer][];
  /** Signers that the list names or trusts otherwise than the user does. */
  overruled: number;
}

/** A list only fills in what the user has left open. */
export function mergeSigners(own: Signers, offered: Signers): Merge {
  const merge: Merge = { changes: [], overruled: 0 };
  for (const [issuer, theirs] of offered) {
    const mine = own.get(issuer) ?? {};
    const merged = { ...theirs, ...mine };
    const differs = (other: Signer): boolean =>
      (['name', 'trust'] as const).some((part) => other[part] && other[part] !== merged[part]);
    if (merged.name !== mine.name || merged.trust !== mine.trust)
      merge.changes.push([issuer, merged]);
    if (differs(theirs)) merge.overruled++;
  }
  return merge;
}

/** The issuers whose name another has too, which is how one key would pass for another. */
export function namesakes(signers: Signers): Set<string> {
  const byName = new Map<string, string[]>();
  for (const [issuer, { name }] of signers) {
    if (name) byName.set(fold(name), [...(byName.get(fold(name)) ?? []), issuer]);
  }
  return new Set([...byName.values()].filter((issuers) => issuers.length > 1).flat());
}

/** Named signers by name, then the rest. */
export function inOrder(issuers: Iterable<string>, signers: Signers): string[] {
  const nameOf = (issuer: string): string => signers.get(issuer)?.name ?? '';
  return [...issuers].sort(
    (a, b) =>
      Number(!nameOf(a)) - Number(!nameOf(b)) ||
      nameOf(a).localeCompare(nameOf(b)) ||
      a.localeCompare(b),
  );
}
