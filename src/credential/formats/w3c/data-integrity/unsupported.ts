import type { JsonObject } from '../../../../base/json.ts';
import { quote } from '../../../malformed.ts';
import { CheckFailure } from '../proof/check-failure.ts';

/** `variant` says what is unsupported about a proof whose suite is known. */
export function unsupported(proof: JsonObject, variant?: string): CheckFailure {
  const kind = variant ? `${kindOf(proof)} ${variant}` : kindOf(proof);
  const message = `Its kind of proof, ${kind}, is not supported; check it with another tool.`;
  return new CheckFailure('unsupported-proof', message);
}

function kindOf({ type, cryptosuite = type, chainedProofType = cryptosuite }: JsonObject): string {
  const isBlockcerts =
    typeof chainedProofType === 'string' && /^merkle-?proof-?20/i.test(chainedProofType);
  return quote(cryptosuite) + (isBlockcerts ? ' (Blockcerts)' : '');
}
