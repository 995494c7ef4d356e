import { fromBase64 } from '../../../base/bytes.ts';
import { type Cert, readCertificate } from './certificate.ts';
import { checkLeaf, checkPath, type PathProblem, type Terms } from './path.ts';

/** A trusted root: its certificate in base64, or the fingerprint of one that evidence carries. */
export type Root = { name: string; purposes: string[] } & (
  { certificate: string } | { sha256: string }
);

export interface ChainOptions extends Terms {
  /** Certificates from the evidence: they can link a chain, but never end one. */
  offered: Cert[];
  roots: Root[];
}

export type ChainResult = { root: { name: string; sha256: string } } | { problem: PathProblem };

/**
 * Looks for a valid path from the leaf to a trusted root. Revocation is not checked.
 *
 * pkijs's own search is not fit for certificates that a stranger chose. It never ends on two that
 * issued each other, gives up at the first dead end though another path is sound, and reports a
 * forged certificate as it does an unknown root. This one is breadth first, so each certificate is
 * taken once, at its least depth.
 */
export async function checkChain(leaf: Cert, options: ChainOptions): Promise<ChainResult> {
  const leafProblem = checkLeaf(leaf, options);
  if (leafProblem) return { problem: leafProblem };

  const trusted = new Map<string, string>();
  const candidates: Cert[] = [];
  for (const root of options.roots.filter(({ purposes }) => purposes.includes(options.purpose))) {
    const cert = 'certificate' in root ? readCertificate(fromBase64(root.certificate)) : root;
    trusted.set(cert.sha256, root.name);
    if ('parsed' in cert) candidates.push(cert);
  }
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
      const name = trusted.get(issuer.sha256);
      if (name) return { root: { name, sha256: issuer.sha256 } };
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

function unknownRoot({ name }: Cert): PathProblem {
  return {
    outcome: 'unknown',
    code: 'unknown-root',
    message: `The certificates end at “${name}”, for which no authority on the wallet’s list vouches.`,
  };
}
