import { CodedError } from '../../base/errors.ts';
import type { Root } from '../../credential/keys/certificates/chain.ts';
import { checkContents, type ContentOptions } from './contents.ts';
import { DIGEST_PATH, MANIFEST_PATH, readDigest, readManifest, sha256In } from './manifest.ts';
import { type Check, fail, none, pass, statusOf, unknown, type WaczReport } from './report.ts';
import bundledRoots from './roots.json' with { type: 'json' };
import { checkSignature, type SignatureFindings, withoutSigner } from './signature.ts';
import { type Content, openZip, readEntry, type Sliceable, type Zip } from './zip.ts';

export interface WaczOptions extends ContentOptions {
  /** The authorities to trust, instead of the bundled ones. */
  roots?: Root[];
}

const MAX_MANIFEST_LENGTH = 32 * 1024 * 1024;
const MAX_DIGEST_LENGTH = 1024 * 1024;

/**
 * Checks each link from a web archive's content to its signer, in constant memory and offline.
 * Where there is nothing to check against it throws a `CodedError`: `not-a-zip`, `not-a-wacz`,
 * `bad-manifest`, `too-large` or `unreadable-file`.
 */
export async function checkWacz(file: Sliceable, options: WaczOptions = {}): Promise<WaczReport> {
  const { signal, roots = bundledRoots } = options;
  const zip = await openZip(file);

  const content = await readWhole(zip, MANIFEST_PATH, MAX_MANIFEST_LENGTH, signal);
  if (content === 'absent') {
    throw new CodedError('not-a-wacz', `This ZIP has no ${MANIFEST_PATH}, so it is not a WACZ.`);
  }
  const manifest = content !== 'unreadable' && readManifest(content.head);
  if (!manifest) {
    throw new CodedError('bad-manifest', `${MANIFEST_PATH} is damaged, or lists no content.`);
  }

  const digest = await readWhole(zip, DIGEST_PATH, MAX_DIGEST_LENGTH, signal);
  const signing = await checkSigning(digest, content.sha256, roots);
  const contents = await checkContents(zip, manifest.resources, options);
  const checks = { ...contents.checks, digest: signing.digest, ...signing.checks };
  return {
    ...contents,
    status: statusOf(checks),
    checks,
    signature: signing.signature,
    manifestHash: `sha256:${content.sha256}`,
    resourceCount: manifest.resources.length,
    version: manifest.wacz_version,
    software: manifest.software,
  };
}

type Whole = Content | 'absent' | 'unreadable';

async function readWhole(
  zip: Zip,
  path: string,
  maxLength: number,
  signal: AbortSignal | undefined,
): Promise<Whole> {
  const entry = zip.entries.find(({ filename }) => filename === path);
  if (!entry) return 'absent';
  if (entry.uncompressedSize > maxLength) {
    throw new CodedError('too-large', `${path} is over ${maxLength / 1024 / 1024} MiB.`);
  }
  const content = await readEntry(entry, { headLength: maxLength, signal });
  // What is parsed must be exactly what was hashed.
  return typeof content !== 'string' && content.size === content.head.length
    ? content
    : 'unreadable';
}

async function checkSigning(
  content: Whole,
  manifestSha256: string,
  roots: Root[],
): Promise<SignatureFindings & { digest: Check }> {
  const unsigned = withoutSigner(none('The archive is not signed.'));
  if (content === 'absent') {
    return { ...unsigned, digest: none('The archive does not state its manifest’s hash.') };
  }
  const digest = content !== 'unreadable' && readDigest(content.head);
  if (!digest) {
    return {
      ...withoutSigner(unknown('unreadable-digest', 'Any signature is in the damaged digest.')),
      digest: fail('unreadable-digest', `${DIGEST_PATH} is damaged.`),
    };
  }
  const signing = digest.signedData
    ? await checkSignature(digest.signedData, `sha256:${manifestSha256}`, roots)
    : unsigned;
  return { ...signing, digest: checkDigest(sha256In(digest.hash), manifestSha256) };
}

function checkDigest(stated: string | undefined, computed: string): Check {
  if (!stated) return unknown('unsupported-algorithm', 'The digest is not a SHA-256 hash.');
  return stated === computed
    ? pass('The manifest matches its stated hash.')
    : fail('altered-manifest', 'The manifest was changed after its hash was taken.');
}
