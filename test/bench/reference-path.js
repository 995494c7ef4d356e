// What speed is measured against: `Block.encode`, then noble's `verifyAsync`, one at a time.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const SOURCE = `
  import * as codec from '@ipld/dag-cbor';
  import { verifyAsync } from '@noble/ed25519';
  import * as Block from 'multiformats/block';
  import { CID } from 'multiformats/cid';
  import { sha256 as hasher } from 'multiformats/hashes/sha2';

  globalThis.referencePath = async (credentials) => {
    const start = performance.now();
    for (const { issuanceDate, credentialSubject: { id, attribute, value }, proof } of credentials) {
      const content = { CID: CID.parse(id.slice(8)), attribute, value, encrypted: false, timestamp: issuanceDate };
      const { cid } = await Block.encode({ value: content, codec, hasher });
      const [sig, pubKey] = [proof.sig, proof.pubKey].map((text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0)));
      if (!(await verifyAsync(sig, cid.bytes, pubKey))) throw new Error('A signature failed.');
    }
    return (1000 * credentials.length) / (performance.now() - start);
  };`;

/** Where to run code in the extension. Firefox's worker is a page that automation cannot reach. */
export function insideExtension(wallet) {
  return wallet.origin.startsWith('moz-') ? wallet.options() : wallet.worker();
}

/** Credentials per second, in the extension, after a warm-up. */
export async function referenceRate(wallet, attestations) {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents: SOURCE, resolveDir },
    bundle: true,
    write: false,
  });
  const worker = await insideExtension(wallet);
  await worker.evaluate(outputFiles[0].text);
  const credentials = attestations.map(({ credential }) => credential);
  const rate = (list) => worker.evaluate((all) => globalThis.referencePath(all), list);
  await rate(credentials.slice(0, 200));
  return rate(credentials);
}
