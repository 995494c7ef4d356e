import assert from 'node:assert/strict';
import { test } from 'node:test';
import { computeCids } from '../../src/credential/binding/cids.ts';
import { checkWacz } from '../../src/file/wacz/check.ts';
import { readVector, readVectorJson, skip } from '../support/vectors.js';

const holds = ({ outcome }) => ({ pass: true, fail: false, none: null })[outcome];
const inSeconds = (iso) => iso.replace('.000Z', 'Z');

/** The wallet's findings, in the words of expected.json. */
async function findings(bytes) {
  let chunks = 0;
  const cids = await computeCids([bytes], { onProgress: () => chunks++ });
  const { checks, signature, ...report } = await checkWacz(new Blob([bytes]));
  return {
    status: report.status,
    bytes: cids.size,
    sha256: cids.sha256,
    cidRaw: cids.raw,
    cidUnixfsV1: cids.unixfsV1,
    cidV0: cids.v0,
    chunks,
    waczVersion: report.version,
    software: report.software ?? null,
    firstPage: { url: report.firstPage.url, ts: report.firstPage.time },
    resourceCount: report.resourceCount,
    resourceHashesOk: holds(checks.resources),
    unlistedEntries: report.faults.unlisted,
    datapackageHash: report.manifestHash,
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
      if (!publisherRecord) return;
      assert.deepEqual(
        [found.sha256, found.cidUnixfsV1],
        [publisherRecord.sha256, publisherRecord.cid],
      );
    });
  }
});
