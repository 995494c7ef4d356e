import { fromBase64 } from '../../../base/bytes.ts';
import { type Cert, readCertificate } from './certificate.ts';
import { checkDates, checkLeaf, checkPath, type PathProblem, type Terms } from './path.ts';

/**
 * A trusted root: its certificate in base64, or the fingerprint of one that evidence carries. With
 * the purpose `signer` it is a signer's own certificate, which vouches for no other.
 */
export type Root = { name: string; list?: string; purposes: string[] } & (
  { certificate: string } | { sha256: string }
);

export interface ChainOptions extends Terms {
  /** Certificates from the evidence: they can link a chain, but never end one. */
  offered: Cert[];
  roots: Root[];
}

type Anchor = Pick<Root, 'name' | 'list'> & { sha256: string };

export type ChainResult = { root: Anchor } | { problem: PathProblem };

/**
 * Looks for a valid path from the leaf to a trusted root. Revocation is not checked.
 *
 * pkijs's own search is not fit for certificates that a stranger chose. It never ends on two that
 * issued each other, gives up at the first dead end though another path is sound, and reports a
 * forged certificate as it does an unknown root. This one is breadth first, so each certificate is
 * taken once, at its least depth.
 */
export async function checkChain(leaf: Cert, options: ChainOptions): Promise<ChainResult> {
  const trusted = new Map<string, Anchor>();
  const candidates: Cert[] = [];
  for (const root of options.roots) {
    const { name, list, purposes } = root;
    const isAuthority = purposes.includes(options.purpose);
    const isSigner = options.purpose !== 'timestamp' && purposes.includes('signer');
    const cert = (isAuthority || isSigner) && certificateOf(root);
    if (!cert) continue;
    const anchor = { name, ...(list && { list }), sha256: cert.sha256 };
    // Whoever trusts this very certificate needs nobody to say what it is for.
    if (cert.sha256 === leaf.sha256) {
      const problem = checkDates(leaf, options.at);
      return problem ? { problem } : { root: anchor };
    }
    if (!isAuthority) continue;
    trusted.set(cert.sha256, anchor);
    if ('parsed' in cert) candidates.push(cert);
  }
  const leafProblem = checkLeaf(leaf, options);
  if (leafProblem) return { problem: leafProblem };
  candidates.push(...options.offered);

  const reached = new Set([leaf.sha256]);
  const queue = [{ top: leaf, path: [leaf] }];
  const deadEnds: PathProblem[] = [];
  for (const { top, path } of queue) {
    const problems: PathProblem[] = [];
    let leadsOn = false;
    for (const issuer of candidates) {
      if (reached.has(issuer.sha256) || !issuer.parsed.subject.isEqual(top.parsed.issuer)) continue;
      const problem = await checkPath(path, issuer, options);
      if (problem) {
        problems.push(problem);
        continue;
      }
      const root = trusted.get(issuer.sha256);
      if (root) return { root };
      reached.add(issuer.sha256);
      queue.push({ top: issuer, path: [...path, issuer] });
      leadsOn = true;
    }
    if (!leadsOn) deadEnds.push(problems[0] ?? unknownRoot(top));
  }
  // A path that could not be followed may be the good one, whatever is wrong with the others.
  const undecided = deadEnds.find(({ outcome }) => outcome === 'unknown');
  return { problem: undecided ?? deadEnds[0] ?? unknownRoot(leaf) };
}

/** A wallet judges many archives against the same roots, and parsing them takes the most time. */
const parsed = new Map<string, Cert | undefined>();

/** Nothing for a certificate that cannot be read, so that it spoils no other on its list. */
function certificateOf(root: Root): Cert | { sha256: string } | undefined {
  if (!('certificate' in root)) return root;
  if (!parsed.has(root.certificate)) {
    try {
      parsed.set(root.certificate, readCertificate(fromBase64(root.certificate)));
    } catch {
      parsed.set(root.certificate, undefined);
    }
  }
  return parsed.get(root.certificate);
}

function unknownRoot({ name }: Cert): PathProblem {
  return {
    outcome: 'unknown',
    code: 'unknown-root',
    message: `The certificates end at “${name}”, for which no authority on the wallet’s list vouches.`,
  };
}
