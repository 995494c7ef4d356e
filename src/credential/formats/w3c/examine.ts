import { asArray, type JsonObject } from '../../../base/json.ts';
import type { Contexts } from '../../contexts/unversioned.ts';
import { checkValidity, parseDateTime, periodOf, toDateTime } from '../../dates.ts';
import type { Details, Examination, VerifyOptions } from '../../examination.ts';
import { environmentOf } from '../../online/environment.ts';
import { conclude, REASONS, type Warning } from '../../verdict.ts';
import { loadJsonLd } from './json-ld/load.ts';
import { byLanguage, claimsOf, describe, outlineOf, subjectsOf } from './model/content.ts';
import { idOf, typesOf } from './model/model.ts';
import { statusEntriesOf } from './model/status-entries.ts';
import { formerIdentityOf } from './securing/identity.ts';
import { checkSecured, type Secured } from './securing/secured.ts';
import { securingOf } from './securing/securing.ts';
import { checkStatus, type StatusFindings } from './status/check-status.ts';

const BASE_TYPE = 'VerifiableCredential';

/** Judges parsed JSON, an enveloped credential or a compact JWT. Throws `Malformed` if it is none. */
export async function examineStandard(
  input: JsonObject | string,
  options: VerifyOptions = {},
): Promise<Examination> {
  const environment = environmentOf(options);
  const secured = await checkSecured(input, environment);
  const isMalformed = secured.problems.some(({ reason }) => REASONS[reason] === 'malformed');
  const signed = isMalformed ? undefined : secured.signed;
  // Where nothing is signed, this only files the credential and can only count against it.
  const {
    document = secured.written,
    options: proofOptions,
    unsigned = [],
    warnings = [],
  } = secured.stated ?? {};

  const period = periodOf(document, proofOptions);
  const validity = checkValidity(period, environment.now);
  const keyLists = environment.answers.relied;
  const status = signed
    ? await checkStatus(signed.document, secured.issuer === 'pass', environment)
    : statusNotAsked(document);
  const issuer = idOf(secured.written.issuer);
  const verdict = conclude({
    format: secured.format,
    issuer,
    checks: {
      model: isMalformed
        ? 'fail'
        : secured.missingContexts || secured.isOtherFormat
          ? 'unknown'
          : 'pass',
      signature: secured.signature,
      issuer: secured.issuer,
      validity: validity.outcome,
      revocation: status.outcome,
    },
    problems: [...secured.problems, ...validity.problems, ...status.problems],
    subjects: subjectsOf(document),
    claims: signed ? claimsOf(signed.document) : [],
    unsigned,
    warnings: distinct([...warnings, ...secured.warnings, ...status.warnings]),
  });

  // Member by member, like the verdict: spreading objects is slow enough to show.
  const details: Details = Object.assign(
    await typeDetails(document, { added: environment.contexts, version: secured.contextVersion }),
    period,
  );
  const id = idOf(document);
  const claimedTime = parseDateTime(proofOptions?.created) ?? parseDateTime(period.validFrom);
  const { addresses, withheld, relied } = environment.answers;
  if (id) details.id = id;
  if (signed) Object.assign(details, describe(signed.document));
  const statedName = secured.signature === 'unknown' && byLanguage(document.name);
  if (statedName) details.statedName = statedName;
  if (claimedTime !== undefined) details.claimedTime = toDateTime(claimedTime);
  if (secured.missingContexts) details.missingContexts = secured.missingContexts;
  if (addresses.length > 0) details.onlineChecks = addresses;
  if (withheld.length > 0 && mayGainByConsent(secured)) details.needsConsent = withheld;
  if (secured.issuerCheckedAt) details.issuerCheckedAt = secured.issuerCheckedAt;
  if (status.checkedAt) details.revocationCheckedAt = status.checkedAt;
  const original = signed?.original;
  const examination: Examination = {
    verdict,
    identity: isMalformed ? '' : secured.identity,
    formerIdentity: () =>
      isMalformed || secured.format === 'jwt' ? undefined : formerIdentityOf(input),
    details,
    matchable: () => signed?.document ?? outlineOf(document),
    securing: () => (original ? [original.securing] : securingOf(input)),
    answers: environment.answers.toKeep,
    grounds: relied.map((answer) => ({
      check: keyLists.includes(answer) ? 'issuer' : 'revocation',
      answer,
    })),
  };
  if (secured.isSelective) {
    details.isSelective = true;
    // No copy is derived from a base proof that has not been seen to hold.
    if (original) examination.disclosable = original.disclosable;
  }
  return examination;
}

/** Not while the issuer's own keys are unknown, since its document may yet name the address. */
function mayGainByConsent({ issuer, signature, issuerKnown }: Secured): boolean {
  return issuerKnown === true && issuer !== 'fail' && signature !== 'fail';
}

/** No address is asked on the word of a credential whose signature has not been seen to hold. */
function statusNotAsked(document: JsonObject): StatusFindings {
  const outcome = statusEntriesOf(document).length > 0 ? 'unknown' : 'none';
  return { outcome, problems: [], warnings: [] };
}

async function typeDetails(
  document: JsonObject,
  contexts: Contexts,
): Promise<Pick<Details, 'types' | 'expandedTypes'>> {
  const types = typesOf(document);
  if (types.every((type) => type === BASE_TYPE)) {
    return {
      types,
      expandedTypes: types.map((type) => `https://www.w3.org/2018/credentials#${type}`),
    };
  }
  const { expandTypes } = await loadJsonLd();
  return {
    types,
    expandedTypes: await expandTypes(types, asArray(document['@context']), contexts),
  };
}

function distinct(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
