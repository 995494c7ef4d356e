import assert from 'node:assert/strict';
import { test } from 'node:test';
import { makeCase } from '../../src/demo/case.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { callWorker, listedFiles, openView, setPassphrase, unlock } from '../support/actions.js';
import { attest, fileCid, makeKey, makeSigner } from '../support/attest.js';
import { click, fill, find, query, textOf, until, waitForText } from '../support/browser.js';
import { checkWithDigitalBazaar } from '../support/check-presentation.js';
import { createIssuer, draft, envelop, issue, issueJwt } from '../support/issue-standard.js';
import {
  askUser,
  CHALLENGE,
  connect,
  connectedSite,
  decline,
  inEachBrowser,
  requestFor,
  serveFor,
  share,
  ticks,
} from '../support/presenting.js';

const desk = makeSigner('desk');
const [photo, original, unheld] = ['photo', 'original', 'unheld'].map(fileCid);
const key = makeKey();
const about = (attribute, value, more) =>
  attest(desk, { subject: photo, attribute, value, ...more });
const description = about('description', 'Harbour at dawn');
const place = about('location', 'Pier 4');
const sealed = about('source', 'A. Witness', { key });
const elsewhere = about('description', 'The original', { subject: original });
const SIGN_IN = { query: { type: 'DIDAuthentication' }, challenge: CHALLENGE };

const digital = (...credentials) => ({
  digital: {
    requests: [
      {
        protocol: 'openid4vp-v1-unsigned',
        data: {
          response_type: 'vp_token',
          response_mode: 'dc_api',
          nonce: CHALLENGE,
          dcql_query: { credentials },
        },
      },
    ],
  },
});
const wanting = (id, attribute, more) => ({
  id,
  format: 'ldp_vc',
  meta: { type_values: [['https://www.w3.org/2018/credentials#VerifiableCredential']] },
  claims: [
    { path: ['credentialSubject', 'id'], values: [`urn:cid:${photo}`] },
    { path: ['credentialSubject', 'attribute'], values: [attribute] },
  ],
  ...more,
});

async function pressByKeyboard(page, name) {
  const control = await find(page, name, { usable: true });
  await until(async () => {
    await page.keyboard.press('Tab');
    return control.evaluate((node) => node === document.activeElement);
  }, `the focus to reach ${name}`);
  // The key may close its own window.
  await page.keyboard.press('Enter').catch((error) => assert.match(error.message, /closed/i));
}

inEachBrowser((browser) => {
  test('a site gets what the user ticks, and no more', async (t) => {
    const parents = about('parents', { derived: [original] });
    const held = [description, place, sealed, parents, elsewhere];
    const scene = await connectedSite(t, held, { browser });
    const { wallet, site, page, options } = scene;
    const audience = { challenge: CHALLENGE, domain: site.origin };
    const forged = about('caption', 'True').credential;
    forged.credentialSubject.value = 'False';
    const capture = { via: 'import', at: new Date().toISOString() };
    const offers = [{ credentials: [Buffer.from(JSON.stringify(forged))], capture }];
    assert.equal((await callWorker(options, 'save', { offers, keepInvalid: true })).saved, 1);

    await t.test('by example, with a description going and a location staying', async () => {
      const request = requestFor(photo, { reason: 'For <b>our</b>\nstory' });
      const { value } = await askUser(scene, 'request', request, async (consent) => {
        const offered = await ticks(consent);
        assert.deepEqual(offered, {
          Description: true,
          Location: true,
          source: false,
          'Made from': true,
        });
        assert.equal(await textOf(consent, 'h1'), site.origin);
        assert.equal(await textOf(consent, 'blockquote'), '“For <b>our</b> story”');
        await waitForText(consent, /Places: Pier 4\s+Will leave[^]*Names other files: Made from/);
        await waitForText(consent, /names another file/);
        await waitForText(consent, /leaves sealed.*guessed/);
        await click(consent, 'Location Pier 4');
        await click(consent, /^Made from/);
        await click(consent, 'Exact data');
        const shown = await waitForText(consent, 'proof', { selector: 'pre' });
        assert.deepEqual(JSON.parse(shown), description.credential);
        await share(consent);
      });
      assert.deepEqual(value.verifiableCredential, [description.credential]);
      const result = await verifyPresentation(value, { ...audience, cids: [`${photo}`] });
      assert.equal(result.verified, true, result.message);
      assert.match(result.holder, /^did:key:z6Mk/);
    });

    await t.test('an encrypted value is opened for one presentation only', async () => {
      const row = { key: Buffer.from(key).toString('base64'), addedAt: capture.at };
      await callWorker(options, 'changeCollection', { name: 'keys', changes: [['k', row]] });
      const example = { credentialSubject: { id: `urn:cid:${photo}`, attribute: 'source' } };
      const present = (...controls) =>
        askUser(scene, 'request', requestFor([], { example }), async (consent) => {
          assert.deepEqual(await ticks(consent), { source: false });
          for (const control of controls) await click(consent, control);
          await share(consent);
        });
      const opened = (await present(/^source/, /^Open the value/)).value;
      assert.equal((await verifyPresentation(opened, audience)).claims[0].value, 'A. Witness');
      assert.ok(!JSON.stringify(opened).includes(row.key));
      assert.deepEqual((await present(/^source/)).value.verifiableCredential, [sealed.credential]);
    });

    await t.test('a match through a link that only the wallet made starts unticked', async () => {
      await callWorker(options, 'linkFile', { cids: [`${unheld}`, `${original}`] });
      await askUser(scene, 'request', requestFor(unheld), async (consent) => {
        assert.deepEqual(await ticks(consent), { Description: false });
        await waitForText(consent, 'you have had the file itself');
        await decline(consent);
      });
    });

    await t.test('through OpenID4VP, signed or bare', async () => {
      const bare = wanting('where', 'location', { require_cryptographic_holder_binding: false });
      const { value } = await askUser(scene, 'get', digital(wanting('what', 'description'), bare));
      assert.equal(value.protocol, 'openid4vp-v1-unsigned');
      const { what, where } = value.data.vp_token;
      assert.deepEqual(where, [place.credential]);
      const domain = `origin:${site.origin}`;
      const { claims } = await verifyPresentation(what[0], { ...audience, domain });
      assert.deepEqual(
        claims.map(({ value }) => value),
        ['Harbour at dawn'],
      );
    });

    await t.test('store shows verdicts first, and its count hides what was held', async () => {
      const fresh = about('name', 'new.jpg', { subject: fileCid('new') });
      const offer = [description.credential, fresh.credential, forged];
      const save = async (consent) => {
        await waitForText(consent, /Altered[^]*Will not be saved/);
        await click(consent, 'Save');
      };
      const names = async () => (await listedFiles(options)).map(({ name }) => name);
      assert.equal((await askUser(scene, 'store', offer, decline)).error, 'NotAllowedError');
      assert.ok(!(await names()).includes('new.jpg'));
      assert.deepEqual(await askUser(scene, 'store', offer, save), { value: { saved: 2 } });
      assert.deepEqual(await askUser(scene, 'store', offer, save), { value: { saved: 2 } });
      assert.ok((await names()).includes('new.jpg'));
    });

    await t.test('the history has it by site and by file, and can be cleared', async () => {
      await openView(options, 'Sites');
      await click(options, 'Answered 4 times');
      await waitForText(options, 'source (in clear)');
      await waitForText(options, `${photo}`);
      await click(options, '“Harbour at dawn”');
      await waitForText(
        options,
        new RegExp(`Shared with\\s+${site.origin}[^]*Description, Location`),
      );
      await openView(options, 'Sharing history');
      await click(options, 'Clear history');
      await click(options, 'Clear history', { within: 'dialog' });
      await waitForText(options, 'Nothing shared');
    });

    await t.test(
      'the holder is stable at a site, differs at the next, and can be reset',
      async () => {
        const holderAt = async (page) =>
          (await askUser({ wallet, page }, 'request', SIGN_IN)).value.holder;
        const first = await holderAt(page);
        assert.equal(await holderAt(page), first);
        await openView(options, 'Sites');
        await click(options, 'Reset identity');
        await click(options, 'Reset identity', { within: 'dialog' });
        await waitForText(options, 'It will see a new pseudonym');
        const other = await connect(wallet, (await serveFor(t)).origin);
        assert.equal(new Set([first, await holderAt(page), await holderAt(other)]).size, 3);
      },
    );
  });

  test('a locked wallet asks to unlock and carries on, and the site cannot tell', async (t) => {
    const scene = await connectedSite(t, [description], { browser });
    const { page, options } = scene;
    const ask = (decide) => askUser(scene, 'request', requestFor(photo), decide);
    const declined = await ask(decline);
    await setPassphrase(options, 'correct horse battery');
    await callWorker(options, 'lock');
    await page.reload();
    await until(() => page.evaluate(() => 'attestationWallet' in window));

    const whileLocked = await ask(async (consent) => {
      await find(consent, 'Passphrase');
      assert.ok(!(await textOf(consent)).includes('Harbour'));
      await decline(consent);
    });
    assert.deepEqual(whileLocked, declined);
    const { value } = await ask(async (consent) => {
      await unlock(consent, 'correct horse battery');
      await share(consent);
    });
    assert.deepEqual(value.verifiableCredential, [description.credential]);
  });
});

test('standard credentials are presented in forms that others accept', async (t) => {
  const issuer = createIssuer();
  const of = (cid, more) =>
    draft(issuer, { credentialSubject: { id: `urn:cid:${cid}`, seen: 'yes' }, ...more });
  const held = [
    await issue(issuer, of(photo, { name: 'JCS', nonTransferable: true })),
    await issue(issuer, of(photo, { name: 'RDF' }), { suite: 'eddsa-rdfc-2022' }),
  ];
  const token = issueJwt(issuer, of(original));
  const scene = await connectedSite(t, [...held, envelop(token)]);
  const audience = { challenge: CHALLENGE, domain: scene.site.origin };

  const { value } = await askUser(scene, 'request', requestFor(photo), async (consent) => {
    await waitForText(consent, 'non-transferable');
    await share(consent);
  });
  assert.deepEqual(value.verifiableCredential, held);
  const result = await checkWithDigitalBazaar(value, audience);
  assert.equal(result.verified, true, result.error);
  assert.deepEqual(
    result.credentialResults.map(({ verified }) => verified),
    [true, true],
  );

  const enveloping = (await askUser(scene, 'request', requestFor(original))).value;
  assert.deepEqual(enveloping.verifiableCredential, [envelop(token)]);
  assert.equal((await verifyPresentation(enveloping, audience)).verified, true);
});

test('the demo’s request is judged without scrolling, and by keyboard alone', async (t) => {
  const { files, attestations } = await makeCase();
  const scene = await connectedSite(t, attestations);
  const request = requestFor([files.capture.cid, files.redacted.cid], {
    reason:
      'We are preparing a story on the Pier 4 fire, and must show where the capture came from.',
    acceptedIssuers: [{ recognizedIn: `${scene.site.origin}/issuers` }],
  });
  const { value } = await askUser(scene, 'request', request, async (consent) => {
    // The window's size, less a title bar.
    await consent.setViewport({ width: 580, height: 680 });
    const text = await waitForText(consent, '22 credentials will leave');
    assert.match(text, /list that the wallet does not fetch[^]*Signers disagree/);
    assert.match(text, /Places: Pier 4, North Harbour, with details\s+Will leave/);
    assert.match(text, /Sealed values: Witness\s+Stays here/);
    assert.match(text, /Earlier versions: Description\s+Will leave/);
    assert.equal(await consent.evaluate(() => document.documentElement.scrollHeight), 680);

    await pressByKeyboard(consent, 'Untick: Places');
    await pressByKeyboard(consent, 'Untick: Earlier versions');
    await pressByKeyboard(consent, /^12 of 16 ticked/);
    await waitForText(consent, /Earlier version\s+Signed\s+A forum post/, {
      selector: '.candidate',
    });
    await pressByKeyboard(consent, 'Share');
  });
  const { claims } = await verifyPresentation(value, {
    challenge: CHALLENGE,
    domain: scene.site.origin,
  });
  assert.equal(value.verifiableCredential.length, 19);
  assert.doesNotMatch(JSON.stringify(claims), /North Harbour|A forum post/);
  assert.ok(!scene.site.requests.some(({ url }) => url === '/issuers'));
});

test('credentials are shared as a file, without a site', async (t) => {
  const name = about('name', 'harbour.jpg');
  const { wallet, options } = await connectedSite(t, [name, place, sealed]);
  await click(options, /^harbour.jpg/);
  await click(options, 'Share as a file');
  assert.deepEqual(await ticks(options), { Name: true, Location: true, source: false });
  await click(options, 'Location Pier 4', { within: 'dialog' });
  await click(options, /gave you a challenge/);
  await fill(options, 'Challenge', CHALLENGE);
  await fill(options, 'Domain', 'court.example');
  const { bytes } = await wallet.download(() => click(options, 'Save presentation'));

  const result = await verifyPresentation(bytes, { challenge: CHALLENGE, domain: 'court.example' });
  assert.deepEqual(
    result.claims.map(({ value }) => value),
    ['harbour.jpg'],
  );
  await waitForText(options, /Shared with\s+Saved as a file/);
  assert.equal(await query(options, 'Save presentation'), null);
});
