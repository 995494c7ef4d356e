import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { CodedError } from '../../src/base/errors.ts';
import { domainSigner } from '../support/pki.js';
import { checkProperty } from '../support/property.js';
import { archiveEntries, packageEntries, zip } from '../support/wacz.js';
import { reportOn } from '../support/wacz-report.js';

describe('any change of one byte', () => {
  const { sign, roots } = domainSigner();
  const entries = packageEntries(
    archiveEntries([{ url: 'https://news.example/', body: '<p>As published' }]),
    { sign },
  );
  const check = (parts) => reportOn(new Blob([zip(parts)]), { roots });
  const mutation = fc.tuple(fc.noBias(fc.nat()), fc.integer({ min: 1, max: 255 }));

  function mutate(original, [position, mask]) {
    const bytes = Buffer.from(original);
    bytes[position % bytes.length] ^= mask;
    return bytes;
  }

  test('of the ZIP is refused with a code, and never verifies inside content', async () => {
    assert.equal((await check(entries)).status, 'verified');
    const file = zip(entries);
    const covered = [entries[0], entries[1], entries[3]].map(({ bytes }) => bytes);
    const property = fc.asyncProperty(mutation, async (change) => {
      const bytes = mutate(file, change);
      const report = await reportOn(new Blob([bytes]), { roots }).catch((error) => {
        assert.ok(error instanceof CodedError, error);
      });
      if (report?.status === 'verified') assert.ok(covered.every((part) => bytes.includes(part)));
    });
    await checkProperty(property);
  });

  test('of a certificate or timestamp never throws, nor proves another signer or time', async () => {
    const { signature: original } = await check(entries);
    const digest = JSON.parse(entries.at(-1).bytes);
    const member = fc.constantFrom('signature', 'domainCert', 'timeSignature', 'timestampCert');
    const property = fc.asyncProperty(member, mutation, async (name, change) => {
      const signedData = { ...digest.signedData };
      signedData[name] = signedData[name].replace(/[\w+/\n]{60,}=*/, (text) =>
        mutate(Buffer.from(text, 'base64'), change).toString('base64'),
      );
      const bytes = Buffer.from(JSON.stringify({ ...digest, signedData }));
      const report = await check(entries.with(-1, { ...entries.at(-1), bytes }));
      if (report.status !== 'verified') return;
      // Only a certificate's wrapping can have changed, which its fingerprint shows.
      const certificate = { ...report.signature.certificate, sha256: original.certificate.sha256 };
      assert.deepEqual({ ...report.signature, certificate }, original);
    });
    await checkProperty(property);
  });
});
