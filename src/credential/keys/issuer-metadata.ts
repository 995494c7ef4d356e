import { isMap, type Json } from '../../base/json.ts';
import type { Answer } from '../examination.ts';
import { decodeJsonObject } from '../input/decode.ts';
import type { Environment } from '../online/environment.ts';
import { type Controller, MAX_DOCUMENT_BYTES, type Resolution } from './controller.ts';
import { keyFromJwk } from './public-key.ts';
import { thumbprintOf } from './thumbprint.ts';

const UNREADABLE = 'What its address holds is not its key list.';

/** Where an SD-JWT VC's issuer publishes its metadata, if its identifier is an address. */
export function metadataAddressOf(issuer: string): string | undefined {
  if (!/^https?:\/\/[^?#@\\]+$/i.test(issuer) || !URL.canParse(issuer)) return undefined;
  const { origin, pathname } = new URL(issuer);
  return `${origin}/.well-known/jwt-vc-issuer${pathname.replace(/\/$/, '')}`;
}

/**
 * The keys in an issuer's JWT VC Issuer Metadata, as versions of a controller document. A key that
 * has no name of its own answers to `keyId`.
 */
export async function resolveIssuerMetadata(
  issuer: string,
  keyId: string | undefined,
  { answers }: Environment,
): Promise<Resolution> {
  const address = metadataAddressOf(issuer);
  if (!address) return { versions: [], failure: 'Its kind of identifier is not supported.' };
  const question = { maxBytes: MAX_DOCUMENT_BYTES, isIssuers: true };
  const lookup = await answers.lookUp(address, question);
  // Metadata speaks only for the identifier that led to it.
  const published = lookup.answers.flatMap((answer) => {
    const { issuer: named, jwks, jwks_uri: link } = decodeJsonObject(answer.body) ?? {};
    const hasKeys = isMap(jwks) ? link === undefined : typeof link === 'string';
    return named === issuer && hasKeys ? [{ answer, jwks, link }] : [];
  });
  const [newest] = published;
  let failure = newest?.answer === lookup.answers[0] ? lookup.failure : UNREADABLE;
  if (newest) answers.keep(newest.answer);

  const read = (answer: Answer, keySet: Json | undefined): Controller[] =>
    readKeySet(keySet, issuer, keyId, answer);
  const readLinked = (answer: Answer): Controller[] => read(answer, decodeJsonObject(answer.body));
  const versions: Controller[] = [];
  let { withheld } = lookup;
  for (const { answer, jwks, link } of published) {
    if (typeof link !== 'string') versions.push(...read(answer, jwks));
    else if (answer === newest?.answer) {
      const linked = await answers.lookUp(link, question);
      withheld ??= linked.withheld;
      versions.push(...linked.answers.flatMap(readLinked));
      if (versions[0]?.answer) answers.keep(versions[0].answer);
      failure ??= versions[0]?.answer === linked.answers[0] ? linked.failure : UNREADABLE;
    } else if (link !== newest?.link) {
      // An address that the issuer has left may be anyone's by now, so only what it said then counts.
      versions.push(...answers.keptFrom(link).flatMap(readLinked));
      answers.keep(answer, 'earlier');
    }
  }
  return { versions, failure, withheld };
}

function readKeySet(
  keySet: Json | undefined,
  issuer: string,
  keyId: string | undefined,
  answer: Answer,
): Controller[] {
  if (!isMap(keySet) || !Array.isArray(keySet.keys)) return [];
  const methods = keySet.keys.flatMap((jwk) => {
    if (!isMap(jwk)) return [];
    const name = typeof jwk.kid === 'string' ? jwk.kid : thumbprintOf(jwk);
    return { id: `${issuer}#${name}`, kid: jwk.kid ?? keyId, key: keyFromJwk(jwk) };
  });
  return [{ answer, described: methods, assertionMethod: methods, authentication: [], ending: [] }];
}
