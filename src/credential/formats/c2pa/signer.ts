import { equalBytes } from '../../../base/bytes.ts';
import { quote } from '../../malformed.ts';
import { certificatesIn, type TrustList } from '../../trust-list.ts';
import type { Checks, Problem, Warning } from '../../verdict.ts';
import { activeCodes, has } from './codes.ts';
import { readBytes, STORE_TYPE } from './sdk/read.ts';
import { activeOf, type Manifest, type Report } from './sdk/report.ts';
import { settingsFor } from './sdk/settings.ts';

interface Standing {
  checks: Pick<Checks, 'issuer' | 'validity' | 'revocation' | 'timestamp'>;
  list?: TrustList;
  /** The certificate's end, where no timestamp makes that harmless. */
  validUntil?: string;
  problems: Problem[];
  warnings: Warning[];
}

interface Signing {
  report: Report;
  manifest: Manifest;
  name: string;
  certificate: Uint8Array | undefined;
}

const TIMESTAMP_WARNINGS: Partial<Record<Checks['timestamp'], Warning>> = {
  fail: {
    code: 'timestamp-failed',
    message: 'The timestamp does not belong to this signature, so it does not prove the time.',
  },
  unknown: {
    code: 'timestamp-unconfirmed',
    message:
      'No trust list confirms the timestamp’s service, so the time of signing is not proven.',
  },
};

function confirmingList(
  { report, certificate }: Signing,
  lists: TrustList[],
): TrustList | undefined {
  const trusted = activeCodes(report.summary).success.find(
    ({ code }) => code === 'signingCredential.trusted',
  );
  if (!trusted) return undefined;
  // The SDK's `trustListUri` may be an ingredient's. It names no list for a signer's own certificate.
  const position = /\[(\d+)\]/.exec(trusted.explanation ?? '')?.[1];
  if (position) return lists[Number(position)];
  return lists.find(({ allowedSigners = '' }) =>
    certificatesIn(allowedSigners).some(
      (allowed) => certificate && equalBytes(allowed, certificate),
    ),
  );
}

/** The SDK names any one of the lists that confirm a signer, so it is asked about the earlier ones alone. */
export async function firstConfirmingList(
  store: Uint8Array,
  signing: Signing,
  lists: TrustList[],
  named: TrustList,
): Promise<TrustList> {
  const earlier = lists.slice(0, lists.indexOf(named));
  if (earlier.length === 0) return named;
  const reading = await readBytes(STORE_TYPE, store, settingsFor(earlier));
  const other =
    'report' in reading && confirmingList({ ...signing, report: reading.report }, earlier);
  return other ? firstConfirmingList(store, signing, earlier, other) : named;
}

function timestampOf({ report, manifest }: Signing): Checks['timestamp'] {
  const { success, informational, failure } = activeCodes(report.summary);
  const doubts = [...informational, ...failure].filter(({ code }) => code.startsWith('timeStamp.'));
  if (doubts.some(({ code }) => code !== 'timeStamp.untrusted')) return 'fail';
  if (doubts.length > 0) return 'unknown';
  if (!has(success, 'timeStamp.trusted')) return 'none';
  // For a version 1 claim the SDK trusts any timestamp service at all.
  return (manifest.claim_version ?? 1) > 1 ? 'pass' : 'unknown';
}

/** Whose certificate it is, and whether it held at the time of signing. */
export function judgeSigner(signing: Signing, lists: TrustList[], now: Date): Standing {
  const { success, failure } = activeCodes(signing.report.summary);
  const timestamp = timestampOf(signing);
  const isUnfit = has(failure, 'signingCredential.invalid');
  const isRevoked = has(failure, 'signingCredential.ocsp.revoked');
  const list = isUnfit ? undefined : confirmingList(signing, lists);

  // The SDK reads the computer's clock, so the moment that was asked for is applied here as well.
  const notAfter = activeOf(signing.report)?.signature?.certificateInfo?.validity?.notAfter;
  const validUntil = has(success, 'timeStamp.trusted') ? undefined : notAfter;
  const isExpired =
    has(failure, 'signingCredential.expired') ||
    has(failure, 'claimSignature.outsideValidity') ||
    (validUntil !== undefined && new Date(validUntil) < now);

  const problems: Problem[] = [];
  if (isRevoked)
    problems.push({
      reason: 'revoked',
      message:
        'The signer’s certificate was revoked, so anyone may have signed this; do not rely on it.',
    });
  // A list that confirms the signer may well confirm its timestamp too.
  if (isExpired && (list || timestamp !== 'unknown'))
    problems.push({
      reason: 'certificate-expired',
      message:
        'The signer’s certificate is out of date, and no confirmed timestamp shows that it held at signing; nothing shows a change, so ask the signer for a timestamped copy.',
    });
  if (!list)
    problems.push({
      reason: 'issuer-unconfirmed',
      message: isUnfit
        ? 'The signer’s certificate is not of a kind that may sign Content Credentials, so its name is unconfirmed; ask the signer.'
        : `The signature holds, but no trust list confirms that the signer is ${quote(signing.name)}; add a list that does, or the signer’s certificate.`,
    });

  const notRevoked = has(success, 'signingCredential.ocsp.notRevoked') ? 'pass' : 'none';
  const warning = TIMESTAMP_WARNINGS[timestamp];
  return {
    checks: {
      issuer: list ? 'pass' : 'unknown',
      validity: isExpired || isUnfit ? 'unknown' : 'pass',
      revocation: isRevoked ? 'fail' : notRevoked,
      timestamp,
    },
    list,
    validUntil,
    problems,
    warnings: warning ? [{ ...warning }] : [],
  };
}
