import { sha256 } from '@noble/hashes/sha2.js';
import { fromBase64, toBase64, toHex } from '../base/bytes.ts';
import type { ParsedKey } from '../credential/decryption-key.ts';
import { examine } from '../credential/examine.ts';
import { changeCollection, readCollection } from './collections.ts';
import { tag } from './index/terms.ts';
import { idsOfFiles, idsOfTaggedFiles, judgeEach } from './read.ts';
import type { Wallet } from './wallet.ts';

/**
 * Keeps those of these keys that open a held credential, and says how many each opens. A key whose
 * name gives a file is tried on that file first, which spares a large wallet the search.
 */
export async function addKeys(wallet: Wallet, keys: ParsedKey[]): Promise<number[]> {
  const opened: number[] = [];
  let everySealed: Uint8Array[] | undefined;
  for (const { key, cid } of keys) {
    const named = cid ? await sealedAmong(wallet, await idsOfFiles(wallet, [cid])) : [];
    opened.push(
      (await countOpened(named, key)) ||
        (await countOpened(
          (everySealed ??= await sealedAmong(
            wallet,
            await idsOfTaggedFiles(wallet, [tag('needs', 'key')]),
          )),
          key,
        )),
    );
  }
  const addedAt = wallet.clock().toISOString();
  await changeCollection(wallet, 'keys', (held) => {
    const known = new Set(Array.from(held.values(), ({ key }) => key));
    return keys
      .filter(({ key }, index) => opened[index] !== 0 && !known.has(toBase64(key)))
      .map(({ key }) => [toHex(sha256(key)), { key: toBase64(key), addedAt }]);
  });
  return opened;
}

/** Forgets every key that opens this credential. */
export async function forgetKeys(wallet: Wallet, id: string): Promise<void> {
  const sealed = await sealedAmong(wallet, [id]);
  const fitting: [string, null][] = [];
  for (const [name, { key }] of await readCollection(wallet, 'keys')) {
    if ((await countOpened(sealed, fromBase64(key))) > 0) fitting.push([name, null]);
  }
  await changeCollection(wallet, 'keys', fitting);
}

/** The bytes of those that lack nothing but a key, whether or not the wallet has it. */
async function sealedAmong(wallet: Wallet, ids: string[]): Promise<Uint8Array[]> {
  const sealed: Uint8Array[] = [];
  for await (const { examination, copies } of judgeEach(wallet, ids)) {
    const [bytes] = copies;
    if (bytes && examination.details.encryption === 'sealed' && (await needsKey(bytes, []))) {
      sealed.push(bytes);
    }
  }
  return sealed;
}

async function countOpened(sealed: Uint8Array[], key: Uint8Array): Promise<number> {
  const shut = await Promise.all(sealed.map((bytes) => needsKey(bytes, [key])));
  return shut.filter((stillShut) => !stillShut).length;
}

async function needsKey(bytes: Uint8Array, keys: Uint8Array[]): Promise<boolean> {
  return (await examine(bytes, { keys })).verdict.reason === 'needs-key';
}
