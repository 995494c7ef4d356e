import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computeCids } from '../../src/credential/binding/cids.ts';
import { readPages } from '../../src/credential/formats/wacz/manifest.ts';
import { verify } from '../../src/credential/index.ts';
import { fileCid } from '../support/attest.js';
import { sha256Label } from '../support/wacz.js';
import { readVector, readVectorJson, skip } from '../support/vectors.js';
import { reportOn } from '../support/wacz-report.js';

const holds = ({ outcome }) => ({ pass: true, fail: false, none: null })[outcome];
const inSeconds = (iso) => iso.replace('.000Z', 'Z');

/** The wallet's findings, in the words of expected.json. */
async function findings(bytes) {
  let chunks = 0;
  const cids = await computeCids([bytes], { onProgress: () => chunks++ });
  const { checks, signature, manifest, kept, ...report } = await reportOn(new Blob([bytes]));
  const [{ url, ts }] = readPages(kept.pages);
  return {
    status: report.status,
    bytes: cids.size,
    sha256: cids.sha256,
    cidRaw: cids.raw,
    cidUnixfsV1: cids.unixfsV1,
    cidV0: cids.v0,
    chunks,
    waczVersion: manifest.wacz_version,
    software: manifest.software ?? null,
    firstPage: { url, ts },
    resourceCount: manifest.resources.length,
    resourceHashesOk: holds(checks.resources),
    unlistedEntries: report.faults.unlisted,
    datapackageHash: sha256Label(kept.manifest),
    digestOk: holds(checks.digest),
    signatureKind: { anonymous: 'anonymous', domain: 'domain+rfc3161' }[signature?.kind] ?? 'none',
    signatureOk: holds(checks.signature),
    ...(signature && { signature: signatureFindings(signature, checks) }),
  };
}

function signatureFindings({ curve, hash, encoding, claimedTime, ...signer }, checks) {
  return {
    curve,
    hash,
    encoding,
    created: claimedTime,
    ...(signer.domain && {
      domain: signer.domain,
      domainCertSha256: signer.certificate.sha256,
      domainCertNotBefore: inSeconds(signer.certificate.notBefore),
      domainCertNotAfter: inSeconds(signer.certificate.notAfter),
      domainChainOkAtTimestamp: holds(checks.certificate),
      timestamp: inSeconds(signer.timestamp.time),
      timestampOk: holds(checks.timestamp),
      timestampRootSha256: signer.timestamp.rootSha256,
    }),
  };
}

test('real web archives', { skip }, async (t) => {
  for (const { file, source, publisherRecord, ...expected } of readVectorJson(
    'wacz/expected.json',
  )) {
    await t.test(`${file} (${source.repo})`, async () => {
      const status = { true: 'verified', false: 'invalid', null: 'unverifiable' }[
        expected.signatureOk
      ];
      const found = await findings(readVector(`wacz/${file}`));
      assert.deepEqual(found, { status, ...expected });
      const [{ subjects, signer }, ...more] = await verify(readVector(`wacz/${file}`));
      assert.deepEqual([subjects, more], [[`urn:cid:${expected.cidRaw}`], []]);
      assert.equal(signer?.list && signer.name, expected.signature?.domain);
      if (!publisherRecord) return;
      assert.deepEqual(
        [found.sha256, found.cidUnixfsV1],
        [publisherRecord.sha256, publisherRecord.cid],
      );
    });
  }
});

test('archives that other makers write', { skip }, async () => {
  for (const [name, ...expected] of [
    ['js-wacz-fresh', 'unverifiable', 'no-proof', 'none', 'pass', ['maker-fault']],
    ['multi-signed', 'verified', undefined, 'pass', 'pass', []],
    ['multi-altered', 'invalid', 'file-mismatch', 'pass', 'fail', []],
    ['signature-data', 'verified', undefined, 'pass', 'pass', []],
  ]) {
    const bytes = readVector(`reported/${name}.wacz`);
    const [{ status, reason, checks, warnings, subjects }, ...more] = await verify(bytes);
    const codes = warnings.map(({ code }) => code);
    assert.deepEqual([status, reason, checks.signature, checks.binding, codes], expected, name);
    assert.deepEqual([subjects.at(-1), more], [`urn:cid:${fileCid(bytes)}`, []], name);
  }
});
