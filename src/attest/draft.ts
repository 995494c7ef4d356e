import type { CID } from 'multiformats/cid';
import { batchesOf } from '../base/batches.ts';
import { randomBytes } from '../base/bytes.ts';
import { cidOfIdentifier } from '../base/cid.ts';
import { CodedError } from '../base/errors.ts';
import { quote } from '../credential/malformed.ts';
import { KEY_BYTES } from '../credential/secretbox.ts';
import { signAttestation, type SignedAttestation, type SigningKey } from '../credential/sign.ts';
import type { Value } from '../credential/verdict.ts';

const SIDE_BY_SIDE = 250;

/** One attribute of one file, before it is signed. */
export interface Draft {
  /** The file's CID, bare or as `urn:cid:…`. */
  subject: string;
  attribute: string;
  /** Any IPLD value: JSON, bytes, `CID` links and 64-bit integers. */
  value: Value;
  /**
   * Encrypts the value under a fresh key. The file, attribute, time and signer stay readable.
   * Without a salt, whoever can guess the value can confirm the guess. With one, other tools show
   * the opened value as `{salt, salted_value}`.
   */
  seal?: 'salted' | 'unsalted';
}

export interface Signed extends SignedAttestation {
  draft: Draft;
  /** The only key that opens a sealed value. */
  sealingKey?: Uint8Array;
}

/** Signs all of them as of one moment, or throws `bad-statement` and gives none. */
export async function signDrafts(
  drafts: Draft[],
  key: SigningKey,
  time: Date,
  signal?: AbortSignal,
): Promise<Signed[]> {
  async function sign(draft: Draft): Promise<Signed> {
    const { attribute, value, seal } = draft;
    const sealingKey = seal ? randomBytes(KEY_BYTES) : undefined;
    const statement = { subject: fileCidOf(draft.subject), attribute, value, time };
    const sealing = { sealWith: sealingKey, salt: seal !== 'unsalted' };
    return { ...(await signAttestation({ ...statement, ...sealing }, key)), draft, sealingKey };
  }
  const signed: Signed[] = [];
  for (const batch of batchesOf(drafts, SIDE_BY_SIDE)) {
    signal?.throwIfAborted();
    signed.push(...(await Promise.all(batch.map(sign))));
  }
  return signed;
}

/** Throws `bad-statement` for an identifier that names no file. */
export function fileCidOf(identifier: string): CID {
  const cid = cidOfIdentifier(identifier);
  if (cid) return cid;
  throw new CodedError(
    'bad-statement',
    `An attestation is about a file’s CID, and ${quote(identifier)} is not one.`,
  );
}
