import { asArray, isMap, type JsonObject } from '../../../../base/json.ts';
import type { Securing } from '../../../examination.ts';
import { algorithmOf } from '../../../keys/jws.ts';
import { idOf, typesOf } from '../model/model.ts';

/** The envelope that a credential comes in, or else each of the proofs that it embeds. */
export function securingOf(input: JsonObject | string): Securing[] {
  if (typeof input === 'string')
    return [{ mediaType: 'application/vc+jwt', algorithm: algorithmOf(input) }];
  if (typesOf(input).includes('EnvelopedVerifiableCredential')) {
    const [, mediaType = '', header = ''] =
      /^data:([^,;]*)(?:,([\w-]*))?/i.exec(idOf(input) ?? '') ?? [];
    return [{ mediaType, algorithm: algorithmOf(header) }];
  }
  return asArray(input.proof).flatMap((proof) => {
    if (!isMap(proof)) return [];
    const { cryptosuite } = proof;
    return typesOf(proof).map((type) =>
      typeof cryptosuite === 'string' ? { type, cryptosuite } : { type },
    );
  });
}
