import assert from 'node:assert/strict';
import { test } from 'node:test';
import { examine } from '../../src/credential/examine.ts';
import { asCredential } from '../../src/credential/export.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import { buildPresentation } from '../../src/presentation/build.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { makeKey } from '../support/attest.js';
import { readVector, readVectorJson, skip } from '../support/vectors.js';

const audience = { challenge: 'fresh', domain: 'https://news.example' };

for (const suite of ['authattr', 'w3c']) {
  test(
    `each ${suite} vector that can be held has the same verdict once presented`,
    { skip },
    async () => {
      let presented = 0;
      for (const { file } of readVectorJson(`${suite}/expected.json`)) {
        const bytes = readVector(`${suite}/${file}`);
        const { verdict } = await examine(bytes);
        if (!isAcceptable(verdict)) continue;
        const signing = { seed: makeKey(), now: new Date() };
        const sent = await buildPresentation([asCredential(bytes)], audience, signing);
        const { presentation, credentials } = await verifyPresentation(sent, audience);
        assert.equal(presentation.status, 'verified', file);
        assert.deepEqual(
          credentials.map(({ status, claims }) => [status, claims]),
          [[verdict.status, verdict.claims]],
          file,
        );
        presented++;
      }
      assert.ok(presented > 0);
    },
  );
}
