import { asArray, type JsonObject } from '../../../../base/json.ts';
import { Malformed, notACredential, quote } from '../../../malformed.ts';
import type { Environment } from '../../../online/environment.ts';
import type { Format, Problem } from '../../../verdict.ts';
import { checkProofs } from '../data-integrity/check-proofs.ts';
import { roleOf } from '../data-integrity/selective/role.ts';
import { signsGraph } from '../data-integrity/suites.ts';
import { loadJsonLd } from '../json-ld/load.ts';
import { credentialIn } from '../jwt/credential.ts';
import { addedTo, tokenInEnvelope } from '../jwt/envelope.ts';
import { checkToken, readToken } from '../jwt/token.ts';
import { badModel, checkModel, idOf, typesOf, versionOf } from '../model/model.ts';
import { otherFormatOf } from '../model/other-formats.ts';
import { attempt, CheckFailure } from '../proof/check-failure.ts';
import type { Expected } from '../proof/check-signer.ts';
import { type ProofResult, unchecked } from '../proof/proof-result.ts';
import { identityOf } from './identity.ts';

/** A credential with its model and its proofs checked, but not yet its dates or its status. */
export interface Secured extends ProofResult {
  format: Format;
  /** The credential as it is written, which may be more than was signed. */
  written: JsonObject;
  identity: string;
  /** It follows another data model, which is not checked. */
  isOtherFormat?: boolean;
}

/** Throws `Malformed` for input that holds no credential. */
export async function checkSecured(
  input: JsonObject | string,
  environment: Environment,
): Promise<Secured> {
  if (typeof input === 'string') return checkJwt(input, [], environment);
  const isEnvelope = typesOf(input).includes('EnvelopedVerifiableCredential');
  return isEnvelope ? checkEnvelope(input, environment) : checkEmbedded(input, environment);
}

async function checkEmbedded(written: JsonObject, environment: Environment): Promise<Secured> {
  const identity = identityOf(written);
  const otherFormat = otherFormatOf(written);
  if (otherFormat) {
    const isSelective = asArray(written.proof).some((proof) => roleOf(proof) === 'base');
    return { ...unread(otherFormat, written, 'data-integrity', identity), isSelective };
  }
  const [proofResult, model] = await Promise.all([
    checkProofs(written, issuerOf(written), environment),
    checkModelAndTerms(written, environment),
  ]);
  return Object.assign(proofResult, {
    problems: [...model.problems, ...proofResult.problems],
    warnings: [...model.warnings, ...proofResult.warnings],
    format: 'data-integrity' as const,
    written,
    identity,
  });
}

async function checkModelAndTerms(
  written: JsonObject,
  { contexts }: Environment,
): Promise<Pick<ProofResult, 'problems' | 'warnings'>> {
  const { proof, ...document } = written;
  const isExcerpt = asArray(proof).some((entry) => roleOf(entry) === 'derived');
  const fault = checkModel(written, { isExcerpt });
  if (fault) return { problems: [fault], warnings: [] };
  // An RDF proof checks the terms itself. Otherwise only model 2.0 asks for it.
  const hasRdfProof = asArray(proof).some(signsGraph);
  if (hasRdfProof || versionOf(written) !== '2.0') return { problems: [], warnings: [] };

  const { checkTerms } = await loadJsonLd();
  const result = await attempt(() => checkTerms(document, { added: contexts }));
  if (!(result instanceof CheckFailure)) return { problems: [], warnings: result };
  if (!result.missingContexts) return { problems: [result.problem], warnings: [] };
  const message = `Its terms were not checked, since the context ${quote(result.missingContexts[0])} is not bundled.`;
  return { problems: [], warnings: [{ code: 'terms-unchecked', message }] };
}

async function checkEnvelope(envelope: JsonObject, environment: Environment): Promise<Secured> {
  const url = idOf(envelope) ?? '';
  const [head, mediaType = ''] = /^data:([^,]*),/i.exec(url) ?? [];
  if (!head || versionOf(envelope) !== '2.0') {
    const fault = 'An enveloped credential needs the 2.0 context, and a "data:" URL as its id';
    throw new Malformed('bad-model', badModel(fault).message);
  }
  const token = tokenInEnvelope(envelope);
  if (token !== undefined) return checkJwt(token, addedTo(envelope), environment);
  const message = `Its envelope holds ${quote(mediaType)}, which is not supported; check it with another tool.`;
  const proofResult = unchecked({ reason: 'unsupported-proof', message });
  const written = { '@context': envelope['@context'] ?? [], type: typesOf(envelope) };
  // Its disclosures cannot be told apart here, so all of them would leave with it.
  const isSelective = /\bsd[-+][cj]wt\b/i.test(mediaType);
  return { ...proofResult, format: 'jwt', written, identity: identityOf(url), isSelective };
}

async function checkJwt(
  text: string,
  unsigned: string[],
  environment: Environment,
): Promise<Secured> {
  const token = readToken(text);
  const otherFormat = otherFormatOf(token.payload);
  if (otherFormat) return unread(otherFormat, token.payload, 'jwt', identityOf(text));
  const content = credentialIn(token.header, token.payload);
  if (!content) throw notACredential('This token holds no credential');

  const { credential, dates, problems } = content;
  // The key is looked for with whoever the token says that it is from.
  const { iss = credential.issuer } = token.payload;
  const isDisputed = problems.some(({ reason }) => reason === 'issuer-mismatch');
  const expected = { ...issuerOf({ issuer: iss ?? null }), isDisputed };
  const proofResult = await checkToken(token, expected, environment);
  const covered = { document: credential, options: dates, unsigned, warnings: [] };
  return {
    ...proofResult,
    ...(isDisputed && { issuer: 'fail' }),
    problems: [checkModel(credential) ?? [], problems, proofResult.problems].flat(),
    stated: covered,
    ...(proofResult.signature === 'pass' && { signed: covered }),
    format: 'jwt',
    written: credential,
    identity: identityOf(text),
  };
}

/** Nothing but its type is taken from a document whose members may mean anything. */
function unread(problem: Problem, document: JsonObject, format: Format, identity: string): Secured {
  const written = { type: typesOf(document) };
  return { ...unchecked(problem), format, written, identity, isOtherFormat: true };
}

function issuerOf({ issuer }: JsonObject): Expected {
  return { controller: idOf(issuer), purpose: 'assertionMethod' };
}
