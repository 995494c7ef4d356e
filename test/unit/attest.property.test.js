import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as dagCbor from '@ipld/dag-cbor';
import fc from 'fast-check';
import { signDrafts } from '../../src/attest/draft.ts';
import { publishedFiles } from '../../src/attest/publish/files.ts';
import { planPublication } from '../../src/attest/publish/plan.ts';
import { signingKeyOf } from '../../src/attest/signing-key.ts';
import { stampAll } from '../../src/attest/stamp.ts';
import { asCredential, asRecord } from '../../src/credential/export.ts';
import { verify } from '../../src/credential/index.ts';
import { decrypt } from '../../src/credential/secretbox.ts';
import { buildPresentation } from '../../src/presentation/build.ts';
import { attest, fileCid, jsonBytes, makeSigner, sha256 } from '../support/attest.js';
import { ipld, text } from '../support/ipld.js';
import { checkProperty } from '../support/property.js';
import { pendingAt } from '../support/timestamps.js';

const byHand = makeSigner('reporter');
const key = await signingKeyOf(sha256('reporter'));
const subject = fileCid('photo');
const time = '2025-03-01T12:00:00.000Z';
const CALENDAR = 'http://localhost';

const drafts = fc.record({
  subject: fc.constant(`${subject}`),
  attribute: text.filter(Boolean),
  value: ipld,
  seal: fc.constantFrom(undefined, undefined, 'salted', 'unsalted'),
});
const sign = async (draft) => (await signDrafts([draft], key, new Date(time)))[0];

test('any value gets the id and the signature of the format’s steps done by hand', () =>
  checkProperty(
    fc.asyncProperty(drafts, async (draft) => {
      const { credential, record, sealingKey } = await sign(draft);
      const { attribute, seal } = draft;
      const fields = dagCbor.decode(record);
      const plaintext = () => decrypt(fields.attestation.value, sealingKey);
      // The salt is the map's first member: after its head, the key `salt`, and the bytes' head.
      const value =
        seal === 'salted'
          ? { salt: plaintext().slice(7, 23), salted_value: draft.value }
          : draft.value;
      const expected = attest(byHand, { subject, attribute, value, time, key: sealingKey });
      assert.equal(credential.id, `urn:cid:${expected.id}`);
      assert.deepEqual(credential.proof, expected.credential.proof);
      if (seal) assert.deepEqual(Buffer.from(plaintext()), Buffer.from(dagCbor.encode(value)));
      else assert.deepEqual(record, expected.record);
    }),
    200,
  ));

test('any value verifies, and is the same value, in every form that it leaves in', () =>
  checkProperty(
    fc.asyncProperty(drafts, async (draft) => {
      const { credential, record, sealingKey } = await sign(draft);
      const keys = sealingKey ? [sealingKey] : [];
      const fetch = async () => new Response(pendingAt(CALENDAR));
      const [stamped] = (await stampAll([record], { fetch, calendars: [CALENDAR] })).stamped;
      const publication = await planPublication([{ bytes: stamped, allow: ['sealed'] }]);
      const site = new Map(
        Array.from(publishedFiles(publication), ({ path, bytes }) => [path, bytes]),
      );
      const holder = { seed: sha256('holder'), now: new Date() };

      const bare = {
        credential,
        record,
        'credential of the record': asCredential(record),
        'record of the credential': asRecord(jsonBytes(credential)),
        array: [credential],
        presentation: await buildPresentation([credential], {}, holder),
        'in clear': asCredential(record, { openWith: keys }),
      };
      const withProof = {
        'stamped record': stamped,
        'stamped credential': asCredential(stamped, { evidence: true }),
        'all records': site.get('v1/atts'),
        reply: site.get(`v1/c/${subject}`),
        page: site.get(`files/${subject}.html`),
      };
      for (const [form, input] of Object.entries({ ...bare, ...withProof })) {
        const verdicts = await verify(input, { keys: form === 'in clear' ? [] : keys });
        assert.deepEqual(
          verdicts.map(({ status, checks, claims: [claim] }) => [
            status,
            checks.timestamp,
            claim?.attribute,
            claim && Buffer.from(dagCbor.encode(claim.value)),
          ]),
          [
            [
              'verified',
              form in bare ? 'none' : 'unknown',
              draft.attribute,
              Buffer.from(dagCbor.encode(draft.value)),
            ],
          ],
          form,
        );
      }
    }),
    60,
  ));
