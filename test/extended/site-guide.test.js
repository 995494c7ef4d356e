import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import * as library from '../../src/site/index.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';
import { connectedSite, share } from '../support/presenting.js';

const guide = await readFile('docs/site-guide.md', 'utf8');
const [inPage, onServer] = Array.from(guide.matchAll(/```js\n([^]*?)```/g), ([, code]) => code);

/** As much of Express as the guide uses. */
function expressOver(routes) {
  const post = (path, handle) => {
    routes[path] = async (request) => {
      const body = await json(request).catch(() => undefined);
      return new Promise((answer) =>
        handle(
          { body },
          {
            send: answer,
            json: (value) => answer({ json: value }),
            sendStatus: (status) => answer({ status, body: '' }),
          },
        ),
      );
    };
  };
  return Object.assign(() => ({ use() {}, post, listen() {} }), { json() {} });
}

test('the site guide’s ten lines run as written, on a file with two signers', async (t) => {
  const [desk, subject] = [makeSigner('desk'), fileCid('photo')];
  const { wallet, site, page } = await connectedSite(t, [
    attest(desk, { subject, value: 'Quay' }),
    attest(makeSigner('stranger'), { subject, value: 'Elsewhere' }),
  ]);
  const acceptedIssuers = [desk.issuer];
  const cid = `${subject}`;

  const scope = {
    ...library,
    express: expressOver(site.routes),
    cid,
    acceptedIssuers,
  };
  const server = onServer.replace(/^import .*/gm, '').replace('https://news.example', site.origin);
  runInNewContext(server, scope);

  const { outputFiles } = await build({
    stdin: { contents: `${inPage}\nexport { verified, claims, body };`, resolveDir: '.' },
    alias: { 'attestation-wallet/page': './src/site/request.ts' },
    define: { cid: JSON.stringify(cid), acceptedIssuers: JSON.stringify(acceptedIssuers) },
    bundle: true,
    format: 'esm',
    write: false,
  });
  site.routes['/ask.js'] = outputFiles[0].text;
  const asking = page.evaluate('import("/ask.js").then((exported) => ({ ...exported }))');
  await share(await wallet.consent());
  const { verified, claims, body } = await asking;
  assert.deepEqual({ verified, claims }, { verified: true, claims: 1 });

  for (const again of [body, undefined]) {
    const { status } = await fetch(`${site.origin}/answer`, { method: 'POST', body: again });
    assert.equal(status, 403);
  }
});
