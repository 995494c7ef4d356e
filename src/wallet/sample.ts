// What is a sample is recorded here alone, so no credential can claim the mark or shed it.
import { fromBase64, toBase64 } from '../base/bytes.ts';
import { fileChecksOf } from '../credential/binding/file-checks.ts';
import { examineAll } from '../credential/copies.ts';
import type { TrustList } from '../credential/trust-list.ts';
import { provenIssuer, type Verdict } from '../credential/verdict.ts';
import { takeUnusedAnnotations } from './annotations.ts';
import { groupByFile, reindex } from './index/indexing.ts';
import { markStale } from './index/upkeep.ts';
import { judge } from './judge.ts';
import { linkedKeys, unusedAmong } from './links.ts';
import type { Offer, Sample, Signer } from './model.ts';
import { store } from './save.ts';
import { transaction } from './transaction.ts';
import type { Entry, Wallet } from './wallet.ts';

export interface SampleOffer extends Offer {
  /** By issuer. */
  signers: [string, Signer][];
  /** Opens its sealed value. It joins the wallet's keys only when the user asks. */
  key: Uint8Array;
  /** By the one signer that each confirms, so that it goes when that signer does. */
  trustLists: [string, TrustList][];
}

/** Replaces any earlier sample, in one transaction: none of it is ever held without its mark. */
export async function addSample(wallet: Wallet, offer: SampleOffer): Promise<void> {
  const options = { now: wallet.clock(), trustLists: offer.trustLists.map(([, list]) => list) };
  const { answers = [] } = offer;
  const carried = offer.credentials.filter((bytes) => fileChecksOf(bytes, answers).length > 0);
  const answersOf = new Map(carried.map((bytes) => [bytes, answers]));
  const credentials = (await examineAll(offer.credentials, options, answersOf)).map(
    ({ bytes, examination }) => ({
      id: examination.identity,
      entry: {
        copies: [toBase64(bytes)],
        captures: [offer.capture],
        ...(answersOf.has(bytes) && { answers }),
      },
      examination,
    }),
  );
  const sample: Sample = {
    files: [...groupByFile(credentials).keys()].reverse(),
    signers: offer.signers.map(([issuer]) => issuer),
    key: toBase64(offer.key),
  };
  await wallet.inOrderOfRemoving(() =>
    transaction(wallet, async () => {
      await discardSamples(wallet);
      await wallet.collections.samples.put([[crypto.randomUUID(), sample]]);
      await wallet.collections.signers.put(offer.signers);
      await wallet.collections.trustLists.put(offer.trustLists);
      wallet.preferences = undefined;
      await store(wallet, credentials, options);
    }),
  );
}

/** A restored backup may have brought a second. `files` has their linked CIDs too. */
export function readSamples(wallet: Wallet): Promise<Sample[]> {
  return transaction(wallet, async () => {
    const samples: Sample[] = [];
    for (const sample of (await wallet.collections.samples.all()).values()) {
      samples.push({ ...sample, files: await linkedKeys(wallet, sample.files) });
    }
    return samples;
  });
}

/**
 * Removes what the sample's signers signed, their names, its trust list and its key. Anybody else's
 * credential about its files stays. It bypasses the trash, so the last deletion can still be undone.
 */
export function removeSample(wallet: Wallet): Promise<void> {
  return wallet.inOrderOfRemoving(() => transaction(wallet, () => discardSamples(wallet)));
}

async function discardSamples(wallet: Wallet): Promise<void> {
  const { samples, signers, trustLists } = wallet.collections;
  for (const [id, sample] of await samples.all()) {
    const files = await linkedKeys(wallet, sample.files);
    await discardFromTrash(wallet, sample);
    await discardEvidence(wallet, sample, files);
    await discardKey(wallet, sample);
    await signers.delete(sample.signers);
    await trustLists.delete(sample.signers);
    wallet.preferences = undefined;
    await markStale(wallet, 'trustLists');
    await samples.delete([id]);
  }
}

async function discardEvidence(wallet: Wallet, sample: Sample, files: string[]): Promise<void> {
  const { evidence, terms, collections } = wallet;
  const ids = [...(await terms.getMany(files)).values()].flatMap((row) => row.ids);
  await evidence.delete(await signedBy(sample, await evidence.getMany(ids)));
  await reindex(wallet, files);
  await takeUnusedAnnotations(wallet, files);
  const unused = await unusedAmong(wallet, await collections.links.getMany(files));
  await collections.links.delete(unused.map(([key]) => key));
}

/** Undo would otherwise bring a part of the sample back without its mark. */
async function discardFromTrash(wallet: Wallet, sample: Sample): Promise<void> {
  const entries = new Map<string, Entry>();
  const leftovers: string[] = [];
  for await (const { key, row } of wallet.trash.scan()) {
    const fileKeys = row.link?.keys ?? row.annotation?.slice(0, 1) ?? [];
    if (row.entry) entries.set(key, row.entry);
    else if (sample.files.some((file) => fileKeys.includes(file))) leftovers.push(key);
  }
  await wallet.trash.delete([...leftovers, ...(await signedBy(sample, entries))]);
}

async function discardKey(wallet: Wallet, sample: Sample): Promise<void> {
  const { keys } = wallet.collections;
  const names = [...(await keys.all())].flatMap(([name, { key }]) =>
    key === sample.key ? name : [],
  );
  if (names.length === 0) return;
  wallet.preferences = undefined;
  await keys.delete(names);
  await markStale(wallet, 'key');
}

/** Judged with the sample's key, without which nobody is proven to have signed its sealed value. */
async function signedBy({ signers, key }: Sample, entries: Map<string, Entry>): Promise<string[]> {
  return (await judge(entries, { keys: [fromBase64(key)] }))
    .filter(({ examination }) => signers.includes(signerOf(examination.verdict) ?? ''))
    .map(({ id }) => id);
}

/** A certificate's fingerprint names whoever signed, whether or not a list still confirms the name. */
function signerOf(verdict: Verdict): string | undefined {
  const isByCertificate = verdict.signer !== undefined && verdict.checks.signature === 'pass';
  return isByCertificate ? verdict.issuer : provenIssuer(verdict);
}
