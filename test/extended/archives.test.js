import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toHex } from '../../src/base/bytes.ts';
import { addSource, callWorker, waitForReport } from '../support/actions.js';
import { attest, fileCid, sha256 } from '../support/attest.js';
import {
  click,
  launchFor,
  query,
  textOf,
  until,
  waitForStatus,
  waitForText,
} from '../support/browser.js';
import {
  describing,
  desk,
  heldAbout,
  inPre,
  inScript,
  openPopupAt,
  saveAll,
} from '../support/capture.js';
import { needsFirefox } from '../support/drivers/firefox.js';
import { createIssuer, draft, issue } from '../support/issue-standard.js';
import { playerRoutes, ranged } from '../support/player.js';
import { serveSource } from '../support/source.js';
import { buildWacz } from '../support/wacz.js';
import { serveFor } from '../support/presenting.js';

const STORY = 'https://news.example/story';
const TIME = '2024-03-01T12:00:00.000Z';
const SHOWN = /Archived from https:\/\/news\.example\/story\s+On Mar 1, 2024, 12:00 UTC/;

const embed = (attributes) =>
  `<script src="/ui.js"></script><replay-web-page ${attributes} url="${STORY}" style="display: block; height: 500px"></replay-web-page>`;
const thisPage = (popup, text) => waitForText(popup, text, { selector: '.this-page' });
const claimOf = async (library, content) =>
  (await heldAbout(library, content))[0].captures[0].archived;
const isReplaying = async (library, { origin }) =>
  (await callWorker(library, 'site', { origin })).replays;

for (const browser of ['chromium', 'firefox']) {
  test(
    `the real ReplayWeb.page player in ${browser}`,
    browser === 'firefox' ? needsFirefox : {},
    async (t) => {
      const wacz = buildWacz([
        {
          url: STORY,
          body: `<h1>Story</h1>${inScript(describing('inline'))}<a href="/files/credential.json">Proof</a><iframe src="/aside"></iframe>`,
        },
        { url: 'https://news.example/aside', body: inPre(describing('aside')) },
        {
          url: 'https://news.example/files/credential.json',
          type: 'application/json',
          body: JSON.stringify(describing('linked')),
        },
      ]);
      const site = await serveFor(t, {
        ...playerRoutes(),
        '/': embed('source="/story.wacz?X-Amz-Signature=secret"'),
        '/blob': `<body><script type="module">
        const source = URL.createObjectURL(await (await fetch('/story.wacz')).blob());
        document.querySelector('template').content.lastChild.setAttribute('source', source);
        document.body.append(document.querySelector('template').content);
      </script><template>${embed('')}</template>`,
        '/story.wacz': ranged(wacz),
      });
      const wallet = await launchFor(t, { browser });
      const library = await wallet.options();

      await t.test('gives up its credentials, and what the archive claims', async (t) => {
        const { popup } = await openPopupAt(t, wallet, site.origin);
        const text = await thisPage(popup, /2 credentials · 1 link not yet opened[^]*story\.wacz/);
        assert.match(text, SHOWN);
        assert.equal(await saveAll(popup), '3 saved, 0 already held, 0 rejected');

        const archive = `${site.origin}/story.wacz`;
        assert.deepEqual(await claimOf(library, 'linked'), { url: STORY, time: TIME, archive });
        assert.deepEqual(await claimOf(library, 'aside'), {
          url: 'https://news.example/aside',
          time: TIME,
          archive,
        });
        assert.deepEqual(
          site.requests.filter(({ url }) => url.includes('credential.json')),
          [],
        );
        assert.equal(await isReplaying(library, site), true);
      });

      await t.test('hands its archive over to be checked', async (t) => {
        await wallet.allow(site.origin);
        const { popup } = await openPopupAt(t, wallet, site.origin);
        await click(popup, 'Check story.wacz');
        await click(library, 'Download and check');
        await waitForReport(library, new RegExp(`Intact, but not signed[^]*${fileCid(wacz)}`));
        await click(library, 'Library');
      });

      await t.test('and one that only the page can read', async (t) => {
        const { popup } = await openPopupAt(t, wallet, `${site.origin}/blob`);
        await click(popup, 'Check Unnamed file');
        await waitForReport(library, new RegExp(`Intact, but not signed[^]*${fileCid(wacz)}`));
      });
    },
  );
}

test('an archived link never goes to the host, however its frame came to be', async (t) => {
  const wallet = await launchFor(t);
  const worker = `addEventListener('fetch', (event) => {
    const isLink = event.request.url.endsWith('.json');
    const body = isLink ? ${JSON.stringify(JSON.stringify(describing('linked')))} : '<a href="credential.json">Proof</a>';
    event.respondWith(new Response(body, { headers: { 'content-type': 'text/html' } }));
  })`;
  const embedding = (path, whileBlank) => `<body><script type="module">
    const { installing } = await navigator.serviceWorker.register('/replay/sw.js');
    while (installing.state !== 'activated') await new Promise((go) => (installing.onstatechange = go));
    const frame = Object.assign(document.createElement('iframe'), { src: '${path}' });
    document.body.append(frame);
    ${whileBlank}
  </script>`;
  const lookForWorker = 'frame.contentWindow.navigator.serviceWorker.controller';
  const cases = {
    'its service workers were looked at while it was blank': embedding(
      `/replay/w/id-1/20240301120000mp_/${STORY}`,
      lookForWorker,
    ),
    'its address has no known shape': embedding('/replay/story', ''),
    'both at once': embedding('/replay/story', lookForWorker),
  };
  for (const [name, html] of Object.entries(cases)) {
    await t.test(name, async (t) => {
      const site = await serveFor(t, { '/': html, '/replay/sw.js': worker });
      const { popup } = await openPopupAt(t, wallet, site.origin);
      await thisPage(popup, '1 link not yet opened');
      assert.match(await saveAll(popup), /^(1 saved, 0|0 saved, 1) already held, 0 rejected$/);
      assert.deepEqual(
        site.requests.filter(({ url }) => url.includes('credential.json')),
        [],
      );
    });
  }
});

test('pages in the shape of other archives', async (t) => {
  const wallet = await launchFor(t);
  const library = await wallet.options();
  const contents = ['crawl', 'lightbox', 'bundle', 'selected'];
  const source = await serveSource(
    t,
    contents.map((content) => attest(desk, { subject: fileCid(content) })),
  );
  await addSource(wallet, library, 'Desk', source.origin);

  async function open(t, path, routes) {
    const site = await serveFor(t, routes);
    source.requests.length = 0;
    return { site, ...(await openPopupAt(t, wallet, site.origin + path)) };
  }
  async function lookUp(popup) {
    await click(popup, 'Look up');
    await click(popup, 'Save 1 record');
    await waitForStatus(popup, '1 saved, 0 already held, 0 rejected');
    return source.requests.map(({ url }) => url.slice('/v1/c/'.length));
  }

  await t.test('Wayback Machine: a rewritten credential is read from the original', async (t) => {
    const issuer = createIssuer();
    const subject = { id: `urn:cid:${fileCid('wayback')}`, name: 'Zürich' };
    const rewritable = inScript(await issue(issuer, draft(issuer, { credentialSubject: subject })));
    const intact = inPre(describing('intact'));
    const { site, popup } = await open(t, `/web/20240301120000/${STORY}`, {
      [`/web/20240301120000/${STORY}`]:
        rewritable.replaceAll('"https://', '"https://web.archive.org/web/20240301120000/https://') +
        intact,
      [`/web/20240301120000id_/${STORY}`]: rewritable + intact,
    });
    const text = await thisPage(popup, /Signed[^]*Credentials that the archive rewrote/);
    assert.match(text, SHOWN);
    assert.ok(!site.requests.some(({ url }) => url.includes('id_')));
    assert.equal(await saveAll(popup), '2 saved, 0 already held, 0 rejected');
    assert.equal((await heldAbout(library, 'wayback'))[0].verdict.status, 'verified');

    site.routes[`/web/20240301120000id_/${STORY}`] = intact;
    await click(popup, 'Save all');
    await waitForText(popup, /0 saved, 1 already held, 1 rejected[^]*does not hold the rewritten/);
  });

  await t.test('pywb: the frame is read, and a link in its unmodified form', async (t) => {
    const { site, popup } = await open(t, `/news/20240301120000/${STORY}`, {
      [`/news/20240301120000/${STORY}`]: `<iframe id="replay_iframe" src="/news/20240301120000mp_/${STORY}"></iframe>`,
      [`/news/20240301120000mp_/${STORY}`]: `${inScript(describing('pywb'))}<a href="credential.json">Proof</a>`,
      '/news/20240301120000id_/https://news.example/credential.json': {
        json: describing('pywb link'),
      },
    });
    await thisPage(popup, SHOWN);
    assert.equal(await saveAll(popup), '2 saved, 0 already held, 0 rejected');
    assert.deepEqual(await claimOf(library, 'pywb link'), { url: STORY, time: TIME });
    assert.equal(await isReplaying(library, site), true);
  });

  await t.test('Perma.cc: its frame is named, and read once it is allowed', async (t) => {
    const player = await serveFor(
      t,
      { '/': inScript(describing('perma')) },
      { host: 'player.localhost' },
    );
    const { page, popup } = await open(t, '/AB12-CD34', {
      '/AB12-CD34': `<iframe class="archive-iframe" src="${player.origin}/?source=AB12-CD34.wacz&url=${STORY}"></iframe>`,
    });
    const { host } = new URL(player.origin);
    await thisPage(
      popup,
      new RegExp(
        `No credentials[^]*${STORY}[^]*A frame from ${host} was not read[^]*AB12-CD34.wacz`,
      ),
    );
    assert.ok(await query(popup, `Allow ${host}`));

    await wallet.allow(player.origin);
    const again = await wallet.popup(page);
    await click(again, `Allow ${host}`);
    assert.equal(await saveAll(again), '1 saved, 0 already held, 0 rejected');
    assert.doesNotMatch(await textOf(again), /was not read/);
  });

  await t.test('wacz-exhibitor: its address names the file and the page', async (t) => {
    const { site, popup } = await open(
      t,
      `/?source=archives/story.wacz&url=${STORY}&ts=20240301120000`,
      { '/': '<p>' },
    );
    assert.match(await thisPage(popup, 'story.wacz'), SHOWN);
    assert.equal(await isReplaying(library, site), false);

    site.routes['/'] = '<replay-web-page></replay-web-page>';
    await openPopupAt(t, wallet, site.origin);
    await until(() => isReplaying(library, site));
  });

  await t.test('an ordinary page with a source parameter is no archive', async (t) => {
    const { site, popup } = await open(t, `/?source=newsletter&url=${STORY}`, { '/': '<p>' });
    assert.doesNotMatch(await thisPage(popup, 'No credentials found'), /Archived/);
    assert.equal(await isReplaying(library, site), false);
  });

  await t.test(
    'Browsertrix: its list of files is read on Look up, without the headers',
    async (t) => {
      const resources = [
        { name: 'crawl-1.wacz', path: '/crawl-1.wacz', hash: toHex(sha256('crawl')), size: 5 },
      ];
      const { site, popup } = await open(t, '/', {
        '/': `<replay-web-page source="/api/replay.json" config='{"headers":{"Authorization":"Bearer secret"}}'></replay-web-page>`,
        '/api/replay.json': { json: { resources } },
      });
      await thisPage(popup, 'replay.json');
      assert.ok(!site.requests.some(({ url }) => url.endsWith('.json')));
      assert.deepEqual(await lookUp(popup), [`${fileCid('crawl')}`]);
      await thisPage(popup, new RegExp(`crawl-1.wacz[^]*${fileCid('crawl')}\\s+Claimed`));
      assert.doesNotMatch(JSON.stringify(site.requests), /secret/);
    },
  );

  await t.test('archive.today: the long link gives the page and the time', async (t) => {
    const { popup } = await open(t, '/Ab3dE', {
      '/Ab3dE': `<input id="SHARE_LONGLINK" value="https://archive.today/2024.03.01-120000/${STORY}">${inPre(describing('today'))}`,
    });
    await saveAll(popup);
    assert.deepEqual(await claimOf(library, 'today'), { url: STORY, time: TIME });
  });

  await t.test(
    'wacz-lightbox: the file beside the archive gives its CID, or an error',
    async (t) => {
      const { site, popup } = await open(t, '/', {
        '/': `<wacz-lightbox filename="post.wacz" path="/files/"><template shadowrootmode="open"><replay-web-page source="/files/post.wacz"></replay-web-page></template></wacz-lightbox>`,
      });
      await click(popup, 'Look up');
      await thisPage(popup, 'answered with error 404');
      assert.deepEqual(source.requests, []);

      site.routes['/files/post.wacz.json'] = {
        json: { content: { cid: `${fileCid('lightbox')}`, sha256: toHex(sha256('lightbox')) } },
      };
      await click(popup, 'Get details');
      const selector = '[aria-label="Files on this page"]';
      const text = await waitForText(popup, `${fileCid('lightbox')}`, { selector });
      assert.equal(text.match(/post\.wacz/g).length, 1);
      assert.deepEqual(await lookUp(popup), [`${fileCid('lightbox')}`]);
    },
  );

  await t.test('a listing that fails does not stop the look-up of other files', async (t) => {
    const { popup } = await open(t, '/', {
      '/': `<replay-web-page source="/private/replay.json"></replay-web-page><p>${fileCid('known')}`,
    });
    await click(popup, 'Look up');
    await thisPage(popup, /replay\.json could not be read.*error 404[^]*has no records/);
    assert.deepEqual(
      source.requests.map(({ url }) => url),
      [`/v1/c/${fileCid('known')}`],
    );
  });

  await t.test('files get the wallet’s names, and credentials their file’s CID', async (t) => {
    const named = attest(desk, { subject: fileCid('named'), attribute: 'name', value: 'Quay.jpg' });
    await saveAll((await open(t, '/', { '/': inScript(named.credential) })).popup);
    const cids = ['named', ...'abcdefghijk'].map(fileCid);
    const { popup } = await open(t, '/', {
      '/': `${inScript(describing('titled'))}<p>${cids.join(' ')}`,
    });
    const text = await thisPage(popup, 'Quay.jpg');
    assert.equal(text.match(/baf\w+/g).length, 10);
    assert.ok(await popup.$(`.this-page li[title="${fileCid('titled')}"]`));
  });

  await t.test('archive-explorer: its CIDs are in capitals', async (t) => {
    const [plain, encrypted] = ['bundle', 'encrypted'].map((content) => `${fileCid(content)}`);
    const { popup } = await open(t, '/?AES=secret', {
      '/': `<p id="aCIDvalue">${plain.toUpperCase()}</p><p id="eaCIDvalue">${encrypted.toUpperCase()}</p>`,
    });
    assert.deepEqual((await lookUp(popup)).sort(), [plain, encrypted].sort());
  });

  await t.test('aa-explorer: the selected CID is looked up', async (t) => {
    const { popup } = await open(t, `/?selectedCID=${fileCid('selected')}`, { '/': '<p>' });
    assert.deepEqual(await lookUp(popup), [`${fileCid('selected')}`]);
  });

  await t.test(
    'IPFS: files are found in each form of address, and directories are not',
    async (t) => {
      const [own, path, host, scheme, text, folder] = [
        'own',
        'path',
        'host',
        'scheme',
        'text',
        'folder',
      ].map((content) => `${fileCid(content)}`);
      const links = [
        `/ipfs/${path}?filename=photo.jpg`,
        `http://${host}.ipfs.localhost/`,
        `ipfs://${scheme}`,
        `/ipfs/${folder}/a.png`,
        `http://${folder}.ipfs.localhost/a.png`,
        `ipfs://${folder}/a.png`,
      ];
      const { site, popup } = await open(t, `/ipfs/${own}`, {
        '/ipfs/*': `${links.map((href) => `<a href="${href}">${href}</a> `).join('')}<p>Its CID is ${text}.</p>`,
      });
      const listed = await thisPage(popup, text);
      assert.deepEqual(listed.match(/baf\w+/g).sort(), [own, path, host, scheme, text].sort());

      site.routes[`/ipfs/${path}`] = 'not what was promised';
      await click(popup, 'Check photo.jpg');
      await waitForText(library, new RegExp(`${path}\\s+Does not match the bytes`));
    },
  );
});
