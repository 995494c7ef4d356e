// npm run package [-- FOLDER]: writes each store's ZIP. The same commit always gives the same bytes.
import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { buildExtension } from './build/extension.js';
import { BROWSERS, manifestFor } from './build/manifest.js';

async function zip(files) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), {
    // A ZIP holds local time, so this is written alike in every zone.
    lastModDate: new Date(2020, 0, 1),
    extendedTimestamp: false,
    dataDescriptor: false,
    // Node's own deflate differs between versions and processors.
    useCompressionStream: false,
    useWebWorkers: false,
  });
  for (const path of [...files.keys()].sort()) {
    await writer.add(path, new Uint8ArrayReader(new Uint8Array(Buffer.from(files.get(path)))));
  }
  return writer.close();
}

const [folder = 'release'] = process.argv.slice(2);
await mkdir(folder, { recursive: true });
const files = await buildExtension();
for (const browser of BROWSERS) {
  // The Chrome Web Store assigns its own key.
  const { key, ...manifest } = await manifestFor(browser);
  const bytes = await zip(new Map(files).set('manifest.json', JSON.stringify(manifest, null, 2)));
  const path = join(folder, `attestation-wallet-${manifest.version}-${browser}.zip`);
  await writeFile(path, bytes);
  console.log(`${createHash('sha256').update(bytes).digest('hex')}  ${path}`);
}
