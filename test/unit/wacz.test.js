import assert from 'node:assert/strict';
import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { describe, test } from 'node:test';
import bundledRoots from '../../src/credential/formats/wacz/roots.json' with { type: 'json' };
import * as pki from '../support/pki.js';
import { archiveEntries, packageEntries, sha256Label, zip } from '../support/wacz.js';
import { reportOn } from '../support/wacz-report.js';

const { anonymousSigner, certify, DOMAIN, domainSigner, KEY_USAGE, makeKeys, pem, PURPOSES } = pki;

const WARC = 'archive/data.warc';
const content = archiveEntries([{ url: 'https://news.example/', body: '<p>As published' }]);
const signed = packageEntries(content, { sign: anonymousSigner() });

const check = (entries, options) => reportOn(new Blob([zip(entries)]), options);
const changed = (entries, name, change) =>
  entries.map((entry) => (entry.name === name ? { ...entry, ...change } : entry));
const checkEdited = (edit) => check(packageEntries(content, { edit, sign: anonymousSigner() }));

/** The status, then `check:code` for each check that failed or could not be made. */
function summary({ status, checks }) {
  const faulty = Object.entries(checks).filter(([, { code }]) => code);
  return [status, ...faulty.map(([name, { code }]) => `${name}:${code}`)].join(' ');
}

describe('content', () => {
  test('an intact archive is verified only when it is signed', async () => {
    const report = await check([{ name: 'archive/', bytes: Buffer.of() }, ...signed]);
    assert.equal(summary(report), 'verified');
    const pages = report.claims.find(({ attribute }) => attribute === 'pages');
    assert.equal(pages.value[0].url, 'https://news.example/');
    assert.equal(summary(await check(packageEntries(content))), 'unverifiable');
    assert.equal(summary(await check(signed.slice(0, -1))), 'unverifiable');
  });

  const bytes = Buffer.from('planted');
  const planted = { name: WARC, bytes };
  const faults = [
    ['resources:altered-resource', { altered: [WARC] }, changed(signed, WARC, { bytes })],
    ['resources:altered-resource', { altered: [WARC] }, changed(signed, WARC, { method: 8 })],
    ['resources:altered-resource', { altered: [WARC] }, changed(signed, WARC, { localName: 'x' })],
    ['resources:missing-resource', { missing: [WARC] }, signed.slice(1)],
    ['entries:unlisted-entry', { unlisted: ['../x'] }, [...signed, { name: '../x', bytes }]],
    ['entries:unlisted-entry', { unlisted: ['x/'] }, [...signed, { name: 'x/', bytes }]],
    ['entries:duplicate-entry', { duplicated: [WARC] }, [...signed, planted]],
    ['entries:duplicate-entry', { duplicated: ['datapackage.json'] }, [...signed, signed.at(-2)]],
  ];
  for (const [expected, named, entries] of faults) {
    test(`${expected} ${JSON.stringify(named)}`, async () => {
      const report = await check(entries);
      assert.equal(summary(report), `invalid ${expected}`);
      assert.deepEqual(report.faults, { ...(await check(signed)).faults, ...named });
    });
  }

  test('a page list that was changed is not quoted', async () => {
    const list = Buffer.from('{"url":"https://planted.example/"}');
    const report = await check(changed(signed, 'pages/pages.jsonl', { bytes: list }));
    assert.deepEqual([report.kept.pages, report.claims], [undefined, []]);
  });

  test('a wrong size, or a second listing with another hash, fails', async () => {
    for (const edit of [
      ({ resources }) => resources[0].bytes++,
      ({ resources }) => resources.push({ path: WARC, hash: sha256Label('other') }),
    ]) {
      assert.equal(summary(await checkEdited(edit)), 'invalid resources:altered-resource');
    }
  });

  test('content without a strong hash, or packed in an unknown way, could not be checked', async () => {
    for (const report of [
      await checkEdited(({ resources }) => delete resources[0].hash),
      await checkEdited(({ resources }) => (resources[0].hash = `md5:${'0'.repeat(32)}`)),
      await check(changed(signed, WARC, { method: 93 })),
    ]) {
      assert.equal(summary(report), 'unverifiable resources:unchecked-resource');
    }
  });

  test('bytes before or after the ZIP make it ambiguous', async () => {
    for (const parts of [
      [zip([planted]), zip(signed)],
      [zip(signed), 'trailer'],
    ]) {
      assert.equal(summary(await reportOn(new Blob(parts))), 'invalid entries:ambiguous-zip');
    }
  });

  test('a manifest rewritten to fit new content breaks the digest, then the signature', async () => {
    const forged = packageEntries(changed(content, WARC, { bytes })).slice(0, -1);
    assert.equal(
      summary(await check([...forged, signed.at(-1)])),
      'invalid digest:altered-manifest signature:other-manifest',
    );
    const { signedData } = JSON.parse(signed.at(-1).bytes);
    const sign = (hash) => ({ ...signedData, hash });
    const report = await check(packageEntries(changed(content, WARC, { bytes }), { sign }));
    assert.equal(summary(report), 'invalid signature:bad-signature');
  });

  test('a damaged digest does not read as unsigned', async () => {
    assert.equal(
      summary(await check(changed(signed, 'datapackage-digest.json', { bytes }))),
      'invalid digest:unreadable-digest signature:unreadable-digest',
    );
  });

  test('what cannot be checked at all is refused with its cause', async () => {
    const huge = { bytes: Buffer.alloc(1024 * 1024 + 1), deflate: true };
    await assert.rejects(reportOn(new Blob([])), { code: 'truncated' });
    await assert.rejects(reportOn(new Blob([zip(signed).subarray(0, 900)])), {
      code: 'truncated',
    });
    await assert.rejects(check(content), { code: 'bad-model' });
    await assert.rejects(check(packageEntries([])), { code: 'bad-model' });
    await assert.rejects(check(changed(signed, 'datapackage.json', { bytes })), {
      code: 'bad-model',
    });
    await assert.rejects(check(changed(signed, 'datapackage-digest.json', huge)), {
      code: 'too-large',
    });
  });

  test('a disk that fails does not read as tampering', async () => {
    const blob = new Blob([zip(packageEntries([{ name: WARC, bytes: Buffer.alloc(2e6) }]))]);
    const slice = (start, end) =>
      start < 1e6 && end > 1e6
        ? { arrayBuffer: () => Promise.reject(new Error('EIO')) }
        : blob.slice(start, end);
    await assert.rejects(reportOn({ size: blob.size, slice }), { code: 'unreadable-file' });
  });

  test('reports progress to the end, and stops when cancelled', async () => {
    const entries = packageEntries([{ name: WARC, bytes: Buffer.alloc(3e6) }]);
    let read = 0;
    await check(entries, { onRead: (length) => (read += length) });
    assert.equal(read, 3e6);

    const cancel = new AbortController();
    const options = { signal: cancel.signal, onRead: () => cancel.abort() };
    await assert.rejects(check(entries, options), { name: 'AbortError' });
  });
});

describe('anonymous signatures', () => {
  const checkSigned = (sign) => check(packageEntries(content, { sign }));

  for (const curve of ['P-256', 'P-384', 'P-521']) {
    for (const encoding of ['der', 'ieee-p1363']) {
      test(`${curve} as ${encoding}`, async () => {
        const report = await checkSigned(anonymousSigner(makeKeys(curve), encoding));
        assert.equal(summary(report), 'verified');
        assert.deepEqual([report.signature.curve, report.signature.encoding], [curve, encoding]);
      });
    }
  }

  test('a domain without a certificate is not reported', async () => {
    const { signature } = await checkSigned((hash) => ({
      ...anonymousSigner()(hash),
      domain: DOMAIN,
    }));
    assert.deepEqual([signature.kind, signature.domain], ['anonymous', undefined]);
  });

  test('an unknown kind of key could not be checked', async () => {
    assert.equal(
      summary(await checkSigned(anonymousSigner(makeKeys('secp256k1')))),
      'unverifiable signature:unsupported-algorithm',
    );
    const rsa = generateKeyPairSync('rsa', { modulusLength: 1024 });
    assert.equal((await checkSigned(anonymousSigner(rsa))).status, 'unverifiable');
  });

  test('missing or senseless parts fail', async () => {
    const zeros = Buffer.alloc(96).toString('base64');
    for (const [change, code] of [
      [{ publicKey: undefined }, 'unreadable-signature'],
      [{ signature: 7 }, 'unreadable-signature'],
      [{ domainCert: 'no certificate' }, 'unreadable-signature'],
      [{ signature: '' }, 'bad-signature'],
      [{ signature: zeros }, 'bad-signature'],
    ]) {
      const report = await checkSigned((hash) => ({ ...anonymousSigner()(hash), ...change }));
      assert.equal(summary(report), `invalid signature:${code}`);
    }
  });
});

describe('domain signatures', () => {
  function checkDomain(change, chooseRoots = (roots) => roots) {
    const { sign, roots } = domainSigner(change);
    return check(packageEntries(content, { sign }), { roots: chooseRoots(roots) });
  }

  test('certificates that have expired since are judged at the stamped time', async () => {
    const report = await checkDomain();
    assert.equal(summary(report), 'verified');
    assert.equal(report.signature.domain, DOMAIN);
    assert.equal(report.signature.timestamp.time, pki.STAMPED_AT.toISOString());
  });

  const stranger = makeKeys();
  const UNPROVEN = 'certificate:unproven-time';
  const cases = {
    verified: {
      'a wildcard name': { leaf: { dnsNames: ['*.archive.example'] } },
      'an issuer that may not delegate': { middle: { pathLength: 0 } },
      'a chain out of order, with strays': {
        data: ({ leaf, middle, root, clock }) => ({ domainCert: pem([leaf, root, clock, middle]) }),
      },
      'certificates inside the token': {
        data: ({ signature, clock, timeRoot }) => ({
          timeSignature: pki.stamp(signature, clock, { enclose: [timeRoot, clock] }),
          timestampCert: undefined,
        }),
      },
    },
    'invalid signature:bad-signature': {
      'another key signed': { keys: stranger },
      'that key is offered beside the certificate': {
        keys: stranger,
        data: () => ({ publicKey: anonymousSigner(stranger)('').publicKey }),
      },
    },
    'invalid certificate:wrong-domain': {
      'another domain is named': { data: () => ({ domain: 'bank.example' }) },
      'no domain is named': { data: () => ({ domain: undefined }) },
      'only the common name fits': { leaf: { dnsNames: ['other.example'] } },
      'a wildcard spans two labels': { leaf: { dnsNames: ['*.example'] } },
      'a wildcard stands for a sentence': {
        leaf: { dnsNames: ['*.archive.example'] },
        data: () => ({ domain: 'The Bank, see also.archive.example' }),
      },
    },
    'invalid certificate:forged-certificate': {
      'the issuer did not sign the leaf': { leafIssuer: { keys: stranger } },
    },
    'invalid certificate:not-an-authority': {
      'the issuer is no authority': { middle: { isAuthority: false } },
      'the issuer’s key may not sign certificates': { middle: { keyUsage: KEY_USAGE.data } },
    },
    'invalid certificate:chain-too-long': { 'the root allows none': { root: { pathLength: 0 } } },
    'invalid certificate:wrong-purpose': {
      'the leaf is for email': { leaf: { purposes: [PURPOSES.email] } },
      'the leaf states no purpose': { leaf: { purposes: undefined } },
      'the leaf’s key may not sign': { leaf: { keyUsage: KEY_USAGE.encipherment } },
      'the leaf is an authority': { leaf: { isAuthority: true } },
      'the issuer is for email': { middle: { purposes: [PURPOSES.email] } },
    },
    'invalid certificate:outside-validity': {
      'the leaf had expired': { leaf: { until: '2024-02-01' } },
      'the leaf was not yet valid': { leaf: { from: '2024-04-01' } },
      'the issuer had expired': { middle: { until: '2024-02-01' } },
      'the root had expired': { root: { until: '2024-02-01' } },
    },
    'invalid timestamp:late-timestamp certificate:outside-validity': {
      'the leaf had expired, whatever time is claimed': {
        leaf: { until: '2024-02-01' },
        data: () => ({ created: '2024-01-15T00:00:00Z' }),
      },
    },
    'unverifiable certificate:unknown-root': {
      'the issuer is left out': { data: ({ leaf }) => ({ domainCert: pem([leaf]) }) },
    },
    'unverifiable certificate:unknown-restriction': {
      'an unknown critical extension': { leaf: { extensions: [pki.extension('1.2.3.4')] } },
      'name constraints': { middle: { extensions: [pki.extension('2.5.29.30')] } },
    },
    'unverifiable certificate:unsupported-algorithm': { 'SHA-1': { leaf: { hash: 'sha1' } } },
    [`unverifiable timestamp:no-timestamp ${UNPROVEN}`]: {
      'it is left out': { data: () => ({ timeSignature: undefined }) },
    },
    [`unverifiable timestamp:unsupported-algorithm ${UNPROVEN}`]: {
      'a SHA-1 imprint': { stamp: { hash: 'sha1' } },
    },
    [`unverifiable timestamp:unreadable-timestamp ${UNPROVEN}`]: {
      'it is not a token': { data: () => ({ timeSignature: 'AAAA' }) },
      'it was refused': { stamp: { status: 2 } },
    },
    [`unverifiable timestamp:wrong-imprint ${UNPROVEN}`]: {
      'of something else': { stamped: 'other' },
    },
    [`unverifiable timestamp:bad-timestamp ${UNPROVEN}`]: {
      'its time was changed': { stamp: { signedAt: '2024-05-01' } },
      'another key signed it': { stamp: { keys: stranger } },
      'it was signed as another kind of content': {
        stamp: { contentType: '1.2.840.113549.1.7.1' },
      },
    },
    [`unverifiable timestamp:wrong-purpose ${UNPROVEN}`]: {
      'a web server’s certificate': { clock: { purposes: [PURPOSES.server] } },
      'one with two purposes': { clock: { purposes: [PURPOSES.timestamp, PURPOSES.server] } },
    },
    [`unverifiable timestamp:forged-certificate ${UNPROVEN}`]: {
      'the pinned root is attached, but did not sign': { clockIssuer: { keys: stranger } },
    },
    [`unverifiable timestamp:outside-validity ${UNPROVEN}`]: {
      'the authority’s certificate had expired': { clock: { until: '2024-02-01' } },
    },
  };
  for (const [expected, changes] of Object.entries(cases)) {
    for (const [name, change] of Object.entries(changes)) {
      test(`${expected}: ${name}`, async () => {
        const report = await checkDomain(change);
        assert.equal(summary(report), expected);
        assert.equal(Boolean(report.signature.timestamp), !expected.includes('timestamp:'));
      });
    }
  }

  test('roots that the archive brings along are not trusted', async () => {
    const data = ({ leaf, middle, root }) => ({ domainCert: pem([leaf, middle, root]) });
    assert.equal(
      summary(await checkDomain({ data }, () => undefined)),
      'unverifiable timestamp:unknown-root certificate:unknown-root',
    );
  });

  test('a root is not trusted for its name, nor for another purpose', async () => {
    const data = ({ leaf, middle, root }) => ({ domainCert: pem([leaf, middle, root]) });
    assert.equal(
      summary(await checkDomain({ data }, () => domainSigner().roots)),
      'invalid timestamp:unknown-root certificate:forged-certificate',
    );
    const swap = (roots) =>
      roots.map((root, at) => ({ ...root, purposes: roots[1 - at].purposes }));
    assert.equal(
      summary(await checkDomain({ data }, swap)),
      'unverifiable timestamp:unknown-root certificate:unknown-root',
    );
  });

  test('certificates that all vouch for each other end the search', async () => {
    const loop = { name: 'Loop', keys: stranger, isAuthority: true };
    const circle = Array.from({ length: 40 }, () => certify(loop));
    const data = ({ leaf }) => ({ domainCert: pem([leaf, ...circle]) });
    const report = await checkDomain({ leafIssuer: loop, data });
    assert.equal(summary(report), 'unverifiable certificate:unknown-root');
  });

  test('each bundled certificate is a self-signed authority', () => {
    for (const { name, certificate } of bundledRoots.filter((root) => root.certificate)) {
      const root = new X509Certificate(Buffer.from(certificate, 'base64'));
      assert.ok(root.ca && root.verify(root.publicKey), name);
    }
  });
});
