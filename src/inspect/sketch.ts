import { claimsFiledUnder } from './attributes.ts';
import { shorten } from './digest.ts';
import { unsignedKindOf } from './mark.ts';
import { statedSignerOf } from './name.ts';
import { claimedTimeOf, type Inspected } from './standing.ts';

/**
 * Enough of one credential to tell whether its file's page opens with it. It is plain JSON, knows
 * nothing of trust, and is never shown: a credential that is picked by it is judged afresh.
 */
export interface Sketch {
  /** Absent unless it is verified. */
  signer?: string;
  time: number;
  /** The attribute of each of its claims about the file, as `shorten` gives it. */
  attributes: string[];
  /** In milliseconds, as `Dating` has them in words. */
  existedBy?: number;
  stampedAt?: number;
  hasUnconfirmedTimestamp?: true;
  /** It is a detached timestamp proof. */
  isProof?: true;
  /** It is signed evidence that the file itself carried. */
  isCarried?: true;
  statedSigner?: string;
}

export function sketchOf(credential: Omit<Inspected, 'id'>, key: string): Sketch {
  const { verdict, details } = credential;
  const { timestamp, stampedAt, attribute } = details;
  const attributes =
    verdict.claims.length === 0 && attribute !== undefined
      ? [attribute]
      : claimsFiledUnder(key, verdict).map((claim) => claim.attribute);
  return {
    signer: verdict.status === 'verified' ? verdict.issuer : undefined,
    time: claimedTimeOf(credential),
    attributes: attributes.map(shorten),
    existedBy: timestamp?.heightFrom ? millisecondsOf(timestamp.existedBy) : undefined,
    stampedAt: millisecondsOf(stampedAt),
    hasUnconfirmedTimestamp:
      (timestamp && timestamp.state !== 'failed' && !timestamp.heightFrom) || undefined,
    isProof: unsignedKindOf(verdict) === 'timestamp' || undefined,
    isCarried: (verdict.signer ?? details.remoteManifest) ? true : undefined,
    statedSigner: statedSignerOf(verdict),
  };
}

function millisecondsOf(text?: string): number | undefined {
  const time = text === undefined ? NaN : Date.parse(text);
  return Number.isNaN(time) ? undefined : time;
}
