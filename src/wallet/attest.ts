import { sha256 } from '@noble/hashes/sha2.js';
import { type Draft, type Signed, signDrafts } from '../attest/draft.ts';
import { type KeyFile, keyFileOf } from '../attest/key-file.ts';
import { type Direction, type Relation, relationDrafts } from '../attest/relations.ts';
import { toBase64, toHex } from '../base/bytes.ts';
import { subjectKey } from '../base/cid.ts';
import { CodedError } from '../base/errors.ts';
import { createQueue } from '../base/queue.ts';
import { examineAll } from '../credential/copies.ts';
import type { ExamineOptions } from '../credential/examination.ts';
import { recognise } from '../credential/formats/index.ts';
import { decrypt, labelOf } from '../credential/secretbox.ts';
import type { Value } from '../credential/verdict.ts';
import { newestFirst } from '../inspect/attributes.ts';
import { verifyOptions } from './judge.ts';
import type { Capture, Held } from './model.ts';
import { idsOfFiles, judgeEach, toHeld } from './read.ts';
import { store } from './save.ts';
import { keyInUse } from './signing-keys.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

export interface Attesting {
  /** The `issuer` of the key that signs. It may be left out unless several keys are in use. */
  signer?: string;
  drafts?: Draft[];
  /** Each adds to the child's `parents` and the parent's `children`, as this key last signed them. */
  relations?: Relation[];
}

export interface Attested {
  issuer: string;
  /** The credentials' ids: one for each draft in order, then those of the relations. */
  ids: string[];
}

/** A relation repeats what the batch before it said, so batches take turns. */
const inOrder = createQueue();

/** Signs, verifies and stores a batch with its sealing keys: all of it, or none. */
export function attest(
  wallet: Wallet,
  request: Attesting,
  signal?: AbortSignal,
): Promise<Attested> {
  return inOrder(() => attestNow(wallet, request, signal));
}

async function attestNow(
  wallet: Wallet,
  { signer, drafts = [], relations = [] }: Attesting,
  signal?: AbortSignal,
): Promise<Attested> {
  if (drafts.length + relations.length === 0)
    throw new CodedError('bad-statement', 'There is nothing to sign.');
  const { issuer, key, held } = await transaction(wallet, async () => ({
    ...(await keyInUse(wallet, signer)),
    held: await verifyOptions(wallet),
  }));
  const related = await relationDrafts(relations, (subject, attribute) =>
    lastInClear(wallet, issuer, subject, attribute),
  );
  const time = wallet.clock();
  const signed = await signDrafts([...drafts, ...related], key, time, signal);
  const sealingKeys = sealingKeysOf(signed);
  const options: ExamineOptions = {
    ...held,
    keys: [...(held.keys ?? []), ...sealingKeys.values()],
    keyByLabel: sealingKeys,
  };

  const capture: Capture = { via: 'import', at: time.toISOString(), signedHere: true };
  const records = signed.map(({ record }) => record);
  const credentials = (await examineAll(records, options)).map(({ bytes, examination }) => {
    const { status, message } = examination.verdict;
    if (status !== 'verified')
      throw new CodedError('not-verified', `Nothing was saved. ${message}`);
    const entry = { copies: [toBase64(bytes)], captures: [capture] };
    return { id: examination.identity, entry, examination };
  });

  await transaction(wallet, async () => {
    signal?.throwIfAborted();
    // It may have been retired meanwhile.
    await keyInUse(wallet, issuer);
    await keepSealingKeys(wallet, sealingKeys, capture.at);
    await store(wallet, credentials, options);
  });
  return { issuer, ids: credentials.map(({ id }) => id) };
}

/** The `.key` file of each of these credentials that is sealed, and that a held key opens. */
export async function sealingKeyFiles(wallet: Wallet, ids: string[]): Promise<KeyFile[]> {
  const { keys = [], keyByLabel } = await transaction(wallet, () => verifyOptions(wallet));
  const files: KeyFile[] = [];
  for await (const { examination, copies } of judgeEach(wallet, ids)) {
    const { verdict, details } = examination;
    const [claim] = verdict.claims;
    const ciphertext = details.encryption === 'sealed' && copies[0] && ciphertextIn(copies[0]);
    if (!claim || !ciphertext) continue;
    const likely = keyByLabel?.get(labelOf(ciphertext));
    const key = (likely ? [likely, ...keys] : keys).find((one) => decrypt(ciphertext, one));
    if (key) files.push(keyFileOf(claim.subject, claim.attribute, key));
  }
  return files;
}

/** A sealed list is passed over, or its links would be signed again in clear. */
async function lastInClear(
  wallet: Wallet,
  issuer: string,
  subject: string,
  attribute: Direction,
): Promise<Value | undefined> {
  const own: Held[] = [];
  for await (const judged of judgeEach(wallet, await idsOfFiles(wallet, [subjectKey(subject)]))) {
    const { verdict, details } = judged.examination;
    const isOwn = verdict.status === 'verified' && verdict.issuer === issuer;
    if (isOwn && details.attribute === attribute && !details.encryption) own.push(toHeld(judged));
  }
  return newestFirst(own)[0]?.verdict.claims[0]?.value;
}

/** By the label of the ciphertext that each opens. */
function sealingKeysOf(signed: Signed[]): Map<string, Uint8Array> {
  return new Map(
    signed.flatMap(({ record, sealingKey }) => {
      const ciphertext = sealingKey && ciphertextIn(record);
      return ciphertext ? [[labelOf(ciphertext), sealingKey]] : [];
    }),
  );
}

/** A fresh key opens nothing that is held already, so the index need not be judged again. */
async function keepSealingKeys(
  wallet: Wallet,
  keys: Map<string, Uint8Array>,
  addedAt: string,
): Promise<void> {
  if (keys.size === 0) return;
  wallet.preferences = undefined;
  await wallet.collections.keys.put(
    Array.from(keys, ([label, key]) => [
      toHex(sha256(key)),
      { key: toBase64(key), addedAt, opens: [label] },
    ]),
  );
}

function ciphertextIn(bytes: Uint8Array): Uint8Array | undefined {
  const { format, evidence } = recognise(bytes);
  return format.ciphertextOf?.(evidence);
}
