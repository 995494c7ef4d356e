import type { JsonObject } from '../../../base/json.ts';
import type { Environment } from '../../online/environment.ts';
import type { Problem } from '../../verdict.ts';
import { signatureOf, type Token } from '../w3c/jwt/token.ts';
import type { StatusSource } from '../w3c/status/status-list.ts';
import { tokenListSource } from '../w3c/status/token-status-list.ts';
import { checkIssuer, type Issuer, type Signing } from './issuer.ts';

/** The list that `status` names. The key that signed the credential may sign it, or any of its issuer's. */
export function tokenStatusSource(
  status: JsonObject,
  { issuer, signing: { id, key } }: { issuer: Issuer; signing: Signing },
  environment: Environment,
): StatusSource {
  async function checkSigner(list: Token): Promise<Problem[]> {
    const signature = signatureOf(list);
    if (key && !('reason' in signature) && (await signature.holdsUnder(key))) return [];
    return (await checkIssuer(list, { ...issuer, id }, environment)).problems;
  }
  return tokenListSource(status, checkSigner, environment.now);
}
