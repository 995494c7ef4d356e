// From bytes to verdict in the extension's worker, beside the reference path and bare WebCrypto.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { archiveProject } from '../support/archive-project.js';
import { launch } from '../support/browser.js';
import { insideExtension, referenceRate } from './reference-path.js';

const SOURCE = `
  import { batchesOf } from '../../src/base/batches.ts';
  import { fromBase64, toUtf8 } from '../../src/base/bytes.ts';
  import { cidOfIdentifier } from '../../src/base/cid.ts';
  import { examine } from '../../src/credential/examine.ts';

  async function rate(items, check) {
    const start = performance.now();
    for (const batch of batchesOf(items, 500)) {
      if (!(await Promise.all(batch.map(check))).every(Boolean)) throw new Error('A check failed.');
    }
    return (1000 * items.length) / (performance.now() - start);
  }

  globalThis.measure = async (texts) => {
    const keys = {};
    const calls = [];
    for (const { id, proof } of texts.map((text) => JSON.parse(text))) {
      keys[proof.pubKey] ??= await crypto.subtle.importKey('raw', fromBase64(proof.pubKey), 'Ed25519', false, ['verify']);
      calls.push([keys[proof.pubKey], fromBase64(proof.sig), cidOfIdentifier(id).bytes]);
    }
    const files = texts.map(toUtf8);
    const rounds = [];
    for (let round = 0; round < 4; round++) {
      rounds.push({
        bare: await rate(calls, (call) => crypto.subtle.verify('Ed25519', ...call)),
        wallet: await rate(files, async (bytes) => (await examine(bytes)).verdict.status === 'verified'),
      });
    }
    // The first round warms up.
    const median = (name) => rounds.slice(1).map((round) => round[name]).sort((a, b) => a - b)[1];
    return { bare: median('bare'), wallet: median('wallet') };
  };`;

export async function run({ small }) {
  const attestations = [...archiveProject(small ? 2000 : 20_000, 20)];
  const { outputFiles } = await build({
    stdin: { contents: SOURCE, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    bundle: true,
    write: false,
    // No credential here needs JSON-LD, so it is never loaded.
    external: ['jsonld'],
    logOverride: { 'empty-import-meta': 'silent' },
  });
  const browser = await launch();
  try {
    const reference = await referenceRate(browser, attestations.slice(0, small ? 300 : 3000));
    const worker = await insideExtension(browser);
    await worker.evaluate(outputFiles[0].text);
    const texts = attestations.map(({ credential }) => JSON.stringify(credential));
    const { bare, wallet } = await worker.evaluate((all) => globalThis.measure(all), texts);
    console.log(`Reference path    ${Math.round(reference)} a second`);
    console.log(`Bare WebCrypto    ${Math.round(bare)} a second`);
    console.log(`Bytes to verdict  ${Math.round(wallet)} a second`);
    console.log(`  ${(wallet / reference).toFixed(1)} times the reference path (must reach 8)`);
    console.log(`  ${Math.round((100 * wallet) / bare)}% of bare WebCrypto (aim: 80%)`);
  } finally {
    await browser.close();
  }
}
