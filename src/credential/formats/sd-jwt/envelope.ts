import type { JsonObject } from '../../../base/json.ts';
import { decodeJsonObject } from '../../input/decode.ts';
import { envelop as envelopAs, tokenInEnvelope } from '../w3c/jwt/envelope.ts';

/** Any media type with the suffix `+sd-jwt`, or that of the format's drafts. */
export const SD_JWT_TYPE = /(^|[/+])sd[-+]jwt$/i;

/** One without disclosures may lack its only tilde. */
export function isSdJwt(token: string): boolean {
  return token.includes('~') || SD_JWT_TYPE.test(typeOf(token));
}

/** The token decides, since nobody signed the envelope's media type. */
export function sdJwtInEnvelope(credential: JsonObject): string | undefined {
  const token = tokenInEnvelope(credential);
  return token !== undefined && isSdJwt(token) ? token : undefined;
}

/** An SD-JWT VC is `dc+sd-jwt` even under its older `typ`, which W3C credentials have kept. */
export function mediaTypeOf(token: string): string {
  const payload = decodeJsonObject(token.split('.', 2)[1]) ?? {};
  const isSdJwtVc = 'vct' in payload || /dc\+sd-jwt$/i.test(typeOf(token));
  return isSdJwtVc ? 'application/dc+sd-jwt' : 'application/vc+sd-jwt';
}

export function envelop(token: string): JsonObject {
  return envelopAs(token, mediaTypeOf(token));
}

function typeOf(token: string): string {
  const typ = decodeJsonObject(token.split('.', 1)[0])?.typ;
  return typeof typ === 'string' ? typ : '';
}
