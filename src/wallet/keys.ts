import { sha256 } from '@noble/hashes/sha2.js';
import { batchesOf } from '../base/batches.ts';
import { fromBase64, toBase64, toHex } from '../base/bytes.ts';
import { subjectKey } from '../base/cid.ts';
import { nextTask } from '../base/next-task.ts';
import type { ParsedKey } from '../credential/decryption-key.ts';
import { recognise } from '../credential/formats/index.ts';
import { decrypt, labelOf } from '../credential/secretbox.ts';
import { changeCollection, type Changes, readCollection } from './collections.ts';
import { tag } from './index/terms.ts';
import { judge } from './judge.ts';
import { idsOfFiles, idsOfTaggedFiles } from './read.ts';
import { transaction } from './transaction.ts';
import type { Wallet } from './wallet.ts';

const CREDENTIALS_PER_TRANSACTION = 500;
/** A key that opens more than this is one of few, and is soon found by trial. */
const MAX_LABELS = 16;

/** Ciphertexts by file key. */
type Sealed = Map<string, Uint8Array[]>;

/**
 * Keeps those of these keys that open a held credential, and says how many each opens. A key whose
 * name gives a file is tried on that file first, which spares a large wallet the search.
 * Cancelled, it keeps none.
 */
export async function addKeys(
  wallet: Wallet,
  keys: ParsedKey[],
  signal?: AbortSignal,
): Promise<number[]> {
  const cids = keys.flatMap(({ cid }) => cid ?? []);
  const named = await sealedAmong(wallet, await idsOfFiles(wallet, cids), signal);
  let everySealed: Uint8Array[] | undefined;
  const results: { key: Uint8Array; opened: Uint8Array[] }[] = [];
  for (const { key, cid = '' } of keys) {
    let opened = openedBy(key, named.get(cid) ?? []);
    if (opened.length === 0) {
      opened = openedBy(key, (everySealed ??= await allSealed(wallet, signal)));
      // A thousand such searches must not shut the popup out.
      await nextTask();
    }
    signal?.throwIfAborted();
    results.push({ key, opened });
  }

  const addedAt = wallet.clock().toISOString();
  await changeCollection(wallet, 'keys', (held) => {
    const known = new Set(Array.from(held.values(), ({ key }) => key));
    return results.flatMap(({ key, opened }): Changes<'keys'> => {
      if (opened.length === 0 || known.has(toBase64(key))) return [];
      const opens = opened.slice(0, MAX_LABELS).map(labelOf);
      return [[toHex(sha256(key)), { key: toBase64(key), addedAt, opens }]];
    });
  });
  return results.map(({ opened }) => opened.length);
}

/** Forgets every key that opens this credential. */
export async function forgetKeys(wallet: Wallet, id: string): Promise<void> {
  const sealed = [...(await sealedAmong(wallet, [id])).values()].flat();
  const fitting = [...(await readCollection(wallet, 'keys'))].filter(
    ([, { key }]) => openedBy(fromBase64(key), sealed).length > 0,
  );
  await changeCollection(
    wallet,
    'keys',
    fitting.map(([name]) => [name, null]),
  );
}

async function allSealed(wallet: Wallet, signal?: AbortSignal): Promise<Uint8Array[]> {
  const ids = await idsOfTaggedFiles(wallet, [tag('needs', 'key')], signal);
  return [...(await sealedAmong(wallet, ids, signal)).values()].flat();
}

/** Of those that lack nothing but a key, whether or not the wallet has it. */
async function sealedAmong(wallet: Wallet, ids: string[], signal?: AbortSignal): Promise<Sealed> {
  const sealed: Sealed = new Map();
  for (const batch of batchesOf(ids, CREDENTIALS_PER_TRANSACTION)) {
    signal?.throwIfAborted();
    const entries = await transaction(wallet, () => wallet.evidence.getMany(batch));
    for (const { examination, copies } of await judge(entries, {})) {
      const [bytes] = copies;
      const { reason, subjects } = examination.verdict;
      if (!bytes || reason !== 'needs-key') continue;
      const { format, evidence } = recognise(bytes);
      const ciphertext = format.ciphertextOf?.(evidence);
      if (!ciphertext) continue;
      const file = subjectKey(subjects[0] ?? '');
      const ofFile = sealed.get(file) ?? [];
      sealed.set(file, ofFile);
      ofFile.push(ciphertext);
    }
  }
  return sealed;
}

function openedBy(key: Uint8Array, ciphertexts: Uint8Array[]): Uint8Array[] {
  return ciphertexts.filter((ciphertext) => decrypt(ciphertext, key));
}
