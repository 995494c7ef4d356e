import { asArray, isMap, type JsonObject } from '../../../base/json.ts';
import { checkValidity, periodOf } from '../../dates.ts';
import type { Details, Examination, VerifyOptions } from '../../examination.ts';
import { algorithmOf } from '../../keys/jws.ts';
import { thumbprintOf } from '../../keys/thumbprint.ts';
import { quote } from '../../malformed.ts';
import { type Environment, environmentOf } from '../../online/environment.ts';
import { conclude, type Outcome, type Problem, REASONS } from '../../verdict.ts';
import { loadJsonLd } from '../w3c/json-ld/load.ts';
import { addedTo } from '../w3c/jwt/envelope.ts';
import { identityOf } from '../w3c/securing/identity.ts';
import { checkSources, statusSourcesOf, unreadMessages } from '../w3c/status/check-status.ts';
import { type Content, contentOf } from './content.ts';
import { disclosableOf } from './disclose.ts';
import { mediaTypeOf } from './envelope.ts';
import { checkIssuer, type Signing } from './issuer.ts';
import { checkKeyBinding, confirmationKeyOf } from './key-binding.ts';
import { joinParts, type Parts, readParts } from './parts.ts';
import { restore, type Restored } from './restore.ts';
import { tokenStatusSource } from './status-list.ts';

/** Judges what the issuer signed. A key binding is judged apart, for an audience. Throws `Malformed`. */
export async function examineSdJwt(
  text: string,
  envelope: JsonObject | undefined,
  options: VerifyOptions,
): Promise<Examination> {
  const environment = environmentOf(options);
  const parts = readParts(text);
  const restored = restore(parts);
  const { cnf, status: statusClaim } = restored.payload;
  const content = contentOf(parts.token, restored.payload);
  const misfit = misfitOf(parts, restored);
  // What the model misses may lie in the very disclosure that could not be put back.
  const faults = content.problems.filter(({ reason }) => !misfit || reason !== 'bad-model');
  const isMalformed = faults.some(({ reason }) => REASONS[reason] === 'malformed');

  const isW3c = content.model === 'w3c';
  const isDisputed = faults.some(({ reason }) => reason === 'issuer-mismatch');
  const issuer = { id: content.issuer, isW3c, isDisputed, trustLists: options.trustLists ?? [] };
  const signing = await checkIssuer(parts.token, issuer, environment);
  const signature = signing.signature === 'fail' ? 'fail' : (misfit?.outcome ?? signing.signature);
  const isSigned = signature === 'pass' && !isMalformed;

  const period = periodOf(isW3c ? content.document : {}, content.dates);
  const validity = checkValidity(period, environment.now);
  const keyLists = environment.answers.relied;
  const sources = isW3c ? statusSourcesOf(content.document, environment) : [];
  if (isMap(statusClaim) && (content.model === 'sd-jwt-vc' || 'status_list' in statusClaim))
    sources.push(() => tokenStatusSource(statusClaim, { issuer, signing }, environment));
  const isIssuers = signing.issuer === 'pass' && !isDisputed;
  // No address is asked on the word of a token whose signature has not been seen to hold.
  const status = await checkSources(isSigned ? sources : [], isIssuers, environment);
  if (isSigned && isW3c) status.warnings.push(...unreadMessages(content.document));

  const verdict = conclude({
    format: 'sd-jwt',
    issuer: signing.id,
    signer: signing.signer,
    checks: {
      model: isMalformed ? 'fail' : misfit ? 'unknown' : content.model === 'none' ? 'none' : 'pass',
      signature,
      issuer: isDisputed ? 'fail' : signing.issuer,
      validity: validity.outcome,
      revocation: !isSigned && sources.length > 0 ? 'unknown' : status.outcome,
    },
    problems: [faults, misfit ?? [], signing.problems, validity.problems, status.problems].flat(),
    subjects: content.subjects,
    claims: isSigned ? content.claims : [],
    unsigned: envelope ? addedTo(envelope) : [],
    warnings: [...content.warnings, ...signing.warnings, ...status.warnings],
  });

  const details: Details = Object.assign(
    { types: content.types, expandedTypes: await expandedTypesOf(content, environment) },
    period,
    isSigned && content.description,
  );
  const { created = period.validFrom } = content.dates;
  if (typeof created === 'string') details.claimedTime = created;
  if (signature === 'unknown' && content.description.name)
    details.statedName = content.description.name;
  if (status.checkedAt) details.revocationCheckedAt = status.checkedAt;
  addSourcesOfTrust(details, signing, environment);
  const holderKey = await confirmationKeyOf(cnf);
  if (holderKey) details.holderKey = thumbprintOf(holderKey);

  // Hashed when first read: a script that only verifies has no use for it.
  let identity: string | undefined;
  const examination: Examination = {
    verdict,
    // A copy with other disclosures proves other claims, so neither stands in for the other.
    get identity() {
      return isMalformed
        ? ''
        : (identity ??= identityOf(joinParts(parts.jws, parts.disclosures.toSorted())));
    },
    formerIdentity: () => (isMalformed ? undefined : identityOf(text)),
    details,
    matchable: () => (isSigned ? content.document : content.outline),
    securing: () => [{ mediaType: mediaTypeOf(text), algorithm: algorithmOf(text) }],
    answers: environment.answers.toKeep,
    grounds: environment.answers.relied.map((answer) => ({
      check: keyLists.includes(answer) ? 'issuer' : 'revocation',
      answer,
    })),
  };
  if (cnf !== undefined)
    examination.holderProof = (audience) =>
      checkKeyBinding({ text, parts, cnf }, audience, environment.now);
  // A disclosure that fits nowhere can be read all the same.
  const required = restored.disclosures.filter(({ path }) => content.isRequired(path));
  if (parts.disclosures.length > required.length) {
    details.isSelective = true;
    if (!misfit && signature !== 'fail' && !isMalformed)
      examination.disclosable = () => Promise.resolve(disclosableOf(restored, content));
  }
  return examination;
}

/** Why the disclosures cannot be taken as signed, whatever the signature itself shows. */
function misfitOf(
  { token, digestOf }: Parts,
  { fault }: Restored,
): (Problem & { outcome: Outcome }) | undefined {
  if (!digestOf) {
    const message = `Its token uses the hash ${quote(token.payload._sd_alg)}, which is not supported; check it with another tool.`;
    return { outcome: 'unknown', reason: 'unsupported-proof', message };
  }
  if (fault === undefined) return undefined;
  const message = `${fault}, so none of it can be relied on; get a fresh copy from its issuer.`;
  return { outcome: 'fail', reason: 'content-mismatch', message };
}

async function expandedTypesOf(
  { model, types, document }: Content,
  { contexts }: Environment,
): Promise<string[]> {
  if (model !== 'w3c') return types;
  const { expandTypes } = await loadJsonLd();
  return expandTypes(types, asArray(document['@context']), { added: contexts });
}

/** What the issuer's confirmation rests on, and what an online check would ask. */
function addSourcesOfTrust(details: Details, signing: Signing, { answers }: Environment): void {
  const { addresses, withheld } = answers;
  if (addresses.length > 0) details.onlineChecks = addresses;
  // Not while the issuer's own keys could yet be looked up, which may make consent needless.
  const mayGain = signing.issuerKnown ?? signing.signer !== undefined;
  if (withheld.length > 0 && mayGain && signing.issuer !== 'fail') details.needsConsent = withheld;
  if (signing.issuerCheckedAt) details.issuerCheckedAt = signing.issuerCheckedAt;
  if (!signing.certificate) return;
  const { list, validUntil } = signing.certificate;
  details.trustList = { name: list.name, kind: list.kind, date: list.date };
  // A wallet judges it again when this date passes.
  if (!details.validUntil || validUntil < details.validUntil) details.validUntil = validUntil;
}
