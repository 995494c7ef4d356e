import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileCid } from '../support/attest.js';
import { callWorker } from '../support/actions.js';
import { launchFor, upload, waitForStatus } from '../support/browser.js';
import { bmff, c2paSigner, MEDIA, signedFile } from '../support/c2pa.js';
import { needsFirefox } from '../support/drivers/firefox.js';

const signer = c2paSigner();
const thumbnail = { type: 'image/png', bytes: MEDIA['image/png'] };
const { file: photo } = await signedFile(signer, { thumbnail });
// Over the size from which a file is read on a thread.
const long = bmff('mp42', Buffer.alloc(51 * 1024 * 1024));
const { file: video } = await signedFile(signer, { type: 'video/mp4', bytes: long });

for (const [browser, needs] of Object.entries({ chromium: {}, firefox: needsFirefox })) {
  test(
    `${browser} keeps the Content Credentials of a picture and a large video`,
    needs,
    async (t) => {
      const wallet = await launchFor(t, { browser });
      const page = await wallet.options();
      const paths = [await wallet.file('photo.jpg', photo), await wallet.file('video.mp4', video)];
      await upload(page, 'Add files', ...paths);
      await waitForStatus(page, '2 saved, 0 already held, 0 rejected');

      const keys = [photo, video].map((bytes) => String(fileCid(bytes)));
      const { items } = await callWorker(page, 'credentials', { keys });
      assert.deepEqual(
        items.map(({ verdict: { reason, checks } }) => [reason, checks.signature, checks.binding]),
        keys.map(() => ['issuer-unconfirmed', 'pass', 'pass']),
      );
      const { id, details } = items.find((held) => held.details.thumbnail);
      const picture = await callWorker(page, 'thumbnail', { id, name: details.thumbnail });
      assert.equal(picture.mediaType, 'image/png');
    },
  );
}
