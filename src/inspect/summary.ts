import { assess, type Assessment, tallyOf } from './assessment.ts';
import { type Attribute, attributesOf } from './attributes.ts';
import { unsignedKindOf } from './mark.ts';
import { bestName, namesIn, statedSignerOf } from './name.ts';
import { counts, type Inspected, standingOf, type Trust } from './standing.ts';

/** When a file was vouched for, by the credentials that count. */
export interface Dating {
  /** The earliest time that a block service has confirmed. */
  existedBy?: string;
  /** The earliest time that a timestamp authority has vouched for. */
  stampedAt?: string;
  /** There is a timestamp that an online check could confirm. */
  hasUnconfirmedTimestamp: boolean;
  /** The earliest time that the weightiest signers claim, so a stranger cannot backdate a file. */
  claimedTime?: string;
}

/** All that a view says about a file before any detail. */
export interface Summary<C extends Inspected = Inspected> extends Assessment, Dating {
  name?: string;
  /** Names that signers give themselves, and that no list confirms. */
  statedSigners: string[];
  /** Each with its current value first among its `positions`. */
  attributes: Attribute<C>[];
}

/** What these credentials come to for the file, or other subject, that goes by these keys. */
export function summaryOf<C extends Inspected>(
  credentials: C[],
  keys: string[],
  signers: Trust,
): Summary<C> {
  const attributes = attributesOf(credentials, keys, signers);
  const disputed = attributes.filter(({ agreement }) => agreement === 'disagree').length;
  const corrected = attributes.filter(({ corrected }) => corrected).length;
  return {
    ...assess(tallyOf(credentials), { disputed, corrected }, signers),
    ...datingOf(credentials, signers),
    name: bestName(
      credentials.flatMap((credential) => namesIn(credential, keys)),
      signers,
    ),
    statedSigners: [
      ...new Set(credentials.flatMap(({ verdict }) => statedSignerOf(verdict) ?? [])),
    ],
    attributes,
  };
}

function datingOf(credentials: Inspected[], signers: Trust): Dating {
  const counted = credentials.filter((credential) => counts(standingOf(credential, signers)));
  const trusted = counted.filter((credential) => standingOf(credential, signers) === 'trusted');
  // A detached proof needs no signer: the block is its witness.
  const proofs = credentials.filter(({ verdict }) => unsignedKindOf(verdict) === 'timestamp');
  const stamps = [...counted, ...proofs].flatMap(({ details }) => details.timestamp ?? []);
  const stampedAt = earliest(counted.map(({ details }) => details.stampedAt));
  return {
    existedBy: earliest(stamps.map(({ heightFrom, existedBy }) => heightFrom && existedBy)),
    ...(stampedAt && { stampedAt }),
    hasUnconfirmedTimestamp: stamps.some(
      ({ state, heightFrom }) => state !== 'failed' && !heightFrom,
    ),
    claimedTime: earliest(
      (trusted.length > 0 ? trusted : counted).map(({ details }) => details.claimedTime),
    ),
  };
}

function earliest(times: (string | undefined)[]): string | undefined {
  return times
    .map((text) => ({ text, time: Date.parse(text ?? '') }))
    .filter(({ time }) => !Number.isNaN(time))
    .sort((a, b) => a.time - b.time)[0]?.text;
}
