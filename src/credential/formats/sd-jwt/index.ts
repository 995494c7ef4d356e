import { once } from '../../../base/once.ts';
import { notACredential } from '../../malformed.ts';
import { credentialJsonIn } from '../credential-json.ts';
import type { Evidence, EvidenceFormat } from '../format.ts';
import { envelop, isSdJwt, sdJwtInEnvelope } from './envelope.ts';

const load = once(() => import('./verbs.ts'));

function findToken({ parsed }: Evidence): string | undefined {
  if (parsed.syntax === 'jwt') return isSdJwt(parsed.token) ? parsed.token : undefined;
  const credential = credentialJsonIn(parsed);
  return credential && sdJwtInEnvelope(credential);
}

function tokenIn(evidence: Evidence): string {
  const token = findToken(evidence);
  if (token === undefined) throw notACredential('This is not an SD-JWT');
  return token;
}

/** An SD-JWT (RFC 9901), bare or in an envelope: an SD-JWT VC, a W3C credential or plain claims. */
export const sdJwt: EvidenceFormat = {
  name: 'sd-jwt',
  title: 'Credential with selective disclosure (SD-JWT)',
  recognises: (evidence) => findToken(evidence) !== undefined,
  async examine(evidence, options) {
    const { parsed } = evidence;
    const envelope = parsed.syntax === 'json' ? parsed.document : undefined;
    return (await load()).examineSdJwt(tokenIn(evidence), envelope, options);
  },
  answersAffectStatus: true,
  usesContexts: true,
  extensionOf: ({ parsed }) => (parsed.syntax === 'jwt' ? 'sd-jwt' : 'json'),
  asCredential: (evidence) => envelop(tokenIn(evidence)),
  present: async ({ credential }, check, { reveal = [] }) =>
    check(envelop((await load()).disclose(sdJwtInEnvelope(credential) ?? '', reveal))),
  bindToHolder: async (credential, key, audience, now) =>
    envelop(await (await load()).bindKey(sdJwtInEnvelope(credential) ?? '', key, audience, now)),
};
