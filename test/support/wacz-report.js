import { openArchive } from '../../src/credential/formats/wacz/archive.ts';
import { inspect } from '../../src/credential/formats/wacz/inspect.ts';
import { rootsFor } from '../../src/credential/formats/wacz/roots.ts';
import { judgeSigner } from '../../src/credential/formats/wacz/signer.ts';
import { checkSigning } from '../../src/credential/formats/wacz/signing.ts';
import { verify } from '../../src/credential/index.ts';
import { conclude } from '../../src/credential/verdict.ts';

/** An archive's status, with each of the checks behind it. Given `roots`, only the signer is judged. */
export async function reportOn(file, { roots, ...watch } = {}) {
  const archive = await openArchive(file);
  if (!archive) return undefined;
  const { kept, contents, finding } = await inspect(archive, watch);
  const signing = await checkSigning(kept, roots ?? rootsFor());
  const isSigned = signing.checks.signature.outcome !== 'none';
  const [{ status, claims }] =
    roots && isSigned && finding.outcome === 'pass'
      ? [conclude(judgeSigner(signing, new Date()))]
      : await verify(file);
  return {
    status,
    claims,
    kept,
    manifest: archive.manifest,
    faults: contents.faults,
    checks: { ...contents.checks, digest: signing.digest, ...signing.checks },
    signature: signing.signature,
  };
}
