// Stands in for an update that changes the verifier.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const SOURCE = `
  import { openVault } from '../../src/wallet/storage/keyring.ts';
  import { Store } from '../../src/wallet/storage/store.ts';

  globalThis.outdate = async (isPaused) => {
    const store = new Store((await openVault()).vault, () => {});
    const upkeep = store.table('upkeep', { onDamage() {} });
    await store.transaction(async () => {
      const state = await upkeep.get('state');
      const paused = { round: 1, recheck: { since: { '*': 1 }, isPaused } };
      await upkeep.put([['state', { ...state, ...(isPaused ? paused : { version: state.version - 1 }) }]]);
    });
    await store.close();
  };`;

/**
 * Makes the index the previous version's, or one whose recheck the user then cancelled. It closes
 * the options pages and stops the worker.
 */
export async function outdateIndex(wallet, { isPaused = false } = {}) {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents: SOURCE, resolveDir },
    bundle: true,
    write: false,
  });
  const page = await wallet.visit('about:blank');
  for (const other of await wallet.pages('options/')) await other.close();
  // Of the extension's origin, and runs none of its code.
  await page.goto(`${wallet.origin}/manifest.json`);
  await page.evaluate(outputFiles[0].text);
  await wallet.stopWorker();
  await page.evaluate((paused) => globalThis.outdate(paused), isPaused);
  await page.goto('about:blank');
  await wallet.stopWorker();
}
