import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PAGE_LIMITS } from '../../src/content/findings.ts';
import { callWorker, setPassphrase, TALLY, unlock } from '../support/actions.js';
import { attest, fileCid } from '../support/attest.js';
import { click, launchFor, query, textOf, waitForStatus, waitForText } from '../support/browser.js';
import {
  describing,
  desk,
  heldAbout,
  inPre,
  inScript,
  openPopupAt,
  saveAll,
  tampered,
} from '../support/capture.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import { createIssuer, draft, envelop, issue, issueJwt } from '../support/issue-standard.js';
import { bakedPng, bakedSvg, qrPng } from '../support/pictures.js';
import { serveFor } from '../support/presenting.js';

const issuer = createIssuer();
const standard = (name) => draft(issuer, { name });

for (const browser of ['chromium', 'firefox']) {
  test(`capture in ${browser}`, browser === 'firefox' ? needsFirefox : {}, async (t) => {
    const wallet = await launchFor(t, { browser });
    const library = await wallet.options();
    const site = await serveFor(t, {});
    const elsewhere = await serveFor(
      t,
      { '/credential.json': { json: describing('far') } },
      { host: 'localhost' },
    );
    const open = (t, path, answer) => {
      site.routes[path.split('?')[0]] = answer;
      site.requests.length = 0;
      return openPopupAt(t, wallet, site.origin + path);
    };
    const requested = () => site.requests.map(({ url }) => url);

    await t.test('judges every kind of block, and one bad block stops nothing', async (t) => {
      const html = [
        '<title>Front page</title>',
        `<script type="application/json">${JSON.stringify(describing('cut')).slice(0, 300)}</script>`,
        inScript(tampered(describing('forged'))),
        inScript(describing('script', '<img src=x> é')),
        inScript({ props: { pages: [{ proofs: [describing('nested')] }] } }, 'application/json'),
        inPre([describing('pre'), describing('pre 2')]),
        `<p>Run <code>${JSON.stringify(describing('code'))}</code></p>`,
        inScript({ '@context': 'https://schema.org', '@type': 'NewsArticle' }),
      ]
        .join('')
        .replace('<img src=x>', '\\u003cimg src=x>');
      const { popup } = await open(t, '/blocks?id=7&AES=secret', html);
      await waitForText(popup, '7 credentials · 2 fail their checks');
      await waitForText(popup, /Unreadable[^]*cut off[^]*Altered[^]*Signed/);
      const ofScript = { within: `li[title="${fileCid('script')}"]` };
      await click(popup, 'Unnamed file', ofScript);
      await waitForText(popup, '<img src=x> é');
      assert.deepEqual(await heldAbout(library, 'script'), []);

      await click(popup, 'Save Unnamed file', ofScript);
      await waitForStatus(popup, '1 saved, 0 already held, 0 rejected');
      await click(popup, 'Save all');
      await waitForStatus(popup, '4 saved, 1 already held, 2 rejected');
      await click(popup, 'Keep, marked invalid');
      await waitForStatus(popup, '5 saved, 1 already held, 1 rejected');
      const [{ captures }] = await heldAbout(library, 'nested');
      assert.deepEqual(captures, [
        { via: 'page', at: captures[0].at, url: `${site.origin}/blocks?id=7`, label: 'Front page' },
      ]);
      assert.deepEqual(requested(), ['/blocks?id=7&AES=secret']);
    });

    await t.test(
      'offers the badge or code that a tab shows, and asks for nothing first',
      async (t) => {
        const badge = async (name) => JSON.stringify(await issue(issuer, standard(name)));
        const element = `<openbadges:credential><![CDATA[${await badge('SVG')}]]></openbadges:credential>`;
        for (const [path, type, body, offer] of [
          ['/badge.svg', 'image/svg+xml', bakedSvg(element), 'Signed'],
          ['/badge.png', 'image/png', bakedPng(await badge('PNG')), 'may hold a badge'],
          ['/code.png', 'image/png', qrPng(await badge('Code')), 'may hold a badge'],
        ]) {
          const { popup } = await open(t, path, { headers: { 'content-type': type }, body });
          await waitForText(popup, offer);
          assert.deepEqual(requested(), [path]);
          assert.equal(await saveAll(popup), '1 saved, 0 already held, 0 rejected');
        }
      },
    );

    await t.test('finds standard credentials and JWTs, and no session token', async (t) => {
      const html = [
        inScript(await issue(issuer, standard('Press card'))),
        `<code>${issueJwt(issuer, standard('Bare'))}</code>`,
        inScript({
          type: 'VerifiablePresentation',
          verifiableCredential: [envelop(issueJwt(issuer, standard('Enveloped')))],
        }),
        `<code>${issueJwt(issuer, { sub: 'reader', scope: 'comments' })}</code>`,
      ].join('');
      const { popup } = await open(t, '/standard', html);
      assert.equal(await saveAll(popup), '3 saved, 0 already held, 0 rejected');
    });

    await t.test(
      'opens links only on saving, as the page, and never leaves its origin',
      async (t) => {
        Object.assign(site.routes, {
          '/a.json': { json: describing('linked') },
          '/b': { json: [describing('alternate')] },
          '/attestation.cbor': attest(desk, {
            subject: fileCid('record'),
            value: 'x'.repeat(1.5e6),
          }).record,
          '/package.json': { json: { name: 'unrelated' } },
          '/moved.vc': {
            status: 302,
            headers: { location: `${elsewhere.origin}/credential.json` },
            body: '',
          },
        });
        const links = [
          '/gone.vc',
          '/moved.vc',
          'a.json',
          '/attestation.cbor',
          '/package.json',
          `${elsewhere.origin}/credential.json`,
        ];
        const html = `<link rel="alternate" type="application/vc" href="/b">${links.map((href) => `<a href="${href}">Download</a>`).join('')}`;
        const { popup } = await open(t, '/links', html);
        await waitForText(popup, '6 links not yet opened');
        assert.deepEqual(requested(), ['/links']);

        assert.equal(await saveAll(popup), '3 saved, 0 already held, 2 rejected');
        assert.match(
          await textOf(popup, '.rejections'),
          /gone\.vc[^]*error 404[^]*moved\.vc[^]*could not be reached/,
        );
        assert.doesNotMatch(JSON.stringify(site.requests), /-extension:/);
        assert.deepEqual(elsewhere.requests, []);
      },
    );

    await t.test('saves a tab that is itself a credential', async (t) => {
      const tabs = {
        '/raw.json': { json: describing('raw', 'Zürich') },
        '/raw-latin': {
          headers: { 'content-type': 'text/plain; charset=windows-1252' },
          body: JSON.stringify(describing('misread', 'Zürich')),
        },
        '/raw.txt': issueJwt(issuer, standard('In a tab')),
      };
      for (const [path, answer] of Object.entries(tabs)) {
        const { popup } = await open(t, path, answer);
        assert.equal(await saveAll(popup), '1 saved, 0 already held, 0 rejected', path);
        assert.doesNotMatch(JSON.stringify(site.requests), /-extension:/);
      }
    });

    if (browser === 'firefox') {
      await t.test('saves from the JSON viewer, which cannot be scanned', async (t) => {
        // On for users, and turned off by the automation.
        await wallet.inBrowserWindow(() =>
          globalThis.Services.prefs.setBoolPref('devtools.jsonview.enabled', true),
        );
        const { popup } = await open(t, '/viewed.json', { json: describing('viewed') });
        await click(popup, 'Save its credentials');
        await click(library, 'Download and save');
        await waitForStatus(library, '1 saved, 0 already held, 0 rejected');
        assert.doesNotMatch(JSON.stringify(site.requests), /-extension:/);
        await click(library, 'Open the library');
      });
    }

    await t.test('follows frames, shadow roots and late content', async (t) => {
      site.routes['/inner'] =
        `<div><template shadowrootmode="open">${inPre(describing('shadow'))}</template></div>`;
      const { page, popup } = await open(t, '/frames', '<iframe src="/inner"></iframe>');
      await waitForText(popup, '1 credential', { selector: '.this-page' });
      await page.evaluate(
        (text) => {
          const block = Object.assign(document.createElement('pre'), { textContent: text });
          frames[0].document.querySelector('div').shadowRoot.append(block);
        },
        JSON.stringify(describing('late')),
      );
      await waitForText(popup, '2 credentials', { selector: '.this-page' });
      assert.equal(await saveAll(popup), '2 saved, 0 already held, 0 rejected');
    });

    await t.test('leaves no trace in the page', async (t) => {
      const state = () => [
        Object.getOwnPropertyNames(window).sort(),
        document.documentElement.outerHTML,
        performance.getEntriesByType('resource').filter(({ name }) => !name.endsWith('favicon.ico'))
          .length,
        window.seen.join(),
      ];
      site.routes['/quiet'] = `<script>
        window.seen = [];
        addEventListener('message', () => seen.push('message'));
        addEventListener('attestationwallet:ready', () => seen.push('ready'));
        addEventListener('load', () => new MutationObserver(() => seen.push('mutation')).observe(document, { subtree: true, childList: true, attributes: true }));
      </script>${inPre(describing('quiet'))}`;
      const page = await wallet.visit(`${site.origin}/quiet`);
      t.after(() => page.close());
      const before = await page.evaluate(state);
      assert.equal(await saveAll(await wallet.popup(page)), '1 saved, 0 already held, 0 rejected');
      assert.deepEqual(await page.evaluate(state), before);
      assert.deepEqual(
        await library.evaluate(() => chrome.scripting.getRegisteredContentScripts()),
        [],
      );
      assert.deepEqual((await library.evaluate(() => chrome.permissions.getAll())).origins, []);
    });

    await t.test('says when a page holds nothing, or cannot be scanned', async (t) => {
      const { popup } = await open(
        t,
        '/empty',
        `<code>credentialSubject</code>${inPre({ proof: 1, issuer: 2 })}`,
      );
      await waitForText(popup, 'No credentials found');
      assert.equal(await query(popup, 'Save all'), null);
      await waitForText(await wallet.popup(library), 'This tab cannot be scanned');
    });

    await t.test('says when a page holds more than the limit', async (t) => {
      const stub = (id) => ({ type: 'VerifiableCredential', issuer: `${id}`, proof: {} });
      const { popup } = await open(
        t,
        '/many',
        inScript(Array.from({ length: PAGE_LIMITS.credentials + 1 }, (_, id) => stub(id))),
      );
      await waitForText(popup, /20,000 credentials[^]*more than the wallet takes from one page/);
    });

    await t.test('carries a credential of 16 MiB', async (t) => {
      const { popup } = await open(
        t,
        '/huge',
        inScript(describing('huge', 'word '.repeat(2 ** 24 / 5))),
      );
      assert.equal(await saveAll(popup), '1 saved, 0 already held, 0 rejected');
    });

    await t.test('judges while locked, and saves after unlocking', async (t) => {
      await setPassphrase(library, 'correct horse battery');
      await callWorker(library, 'lock');
      const { popup } = await open(t, '/locked', inPre(describing('while locked')));
      await waitForText(popup, /Signed[^]*Unlock the wallet to compare/);
      await click(popup, 'Save all');
      await waitForText(popup, 'Unlock the wallet to carry on');
      assert.doesNotMatch(await textOf(popup), TALLY);
      await unlock(popup, 'correct horse battery');
      await waitForStatus(popup, '1 saved, 0 already held, 0 rejected');
    });
  });
}
