// OpenID4VCI 1.0, section 4.
import * as v from 'valibot';
import { parametersOf, readLink } from '../../credential/input/openid-link.ts';
import { IssuanceError, refusalIn } from './errors.ts';
import { ask, ifReadable, read, type Route } from './exchange.ts';

export const PRE_AUTHORIZED = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';

const MAX_CREDENTIALS = 20;
const MAX_HINT_LENGTH = 300;

/** A code that the issuer sends the user by another way than the offer. */
export interface TxCode {
  isNumeric: boolean;
  length?: number;
  hint?: string;
}

export type Grant = { server?: string } & (
  | { type: 'pre-authorized'; code: string; txCode?: TxCode }
  | { type: 'sign-in'; issuerState?: string }
);

export interface Offer {
  issuer: string;
  configurationIds: string[];
  grant: Grant;
}

const server = { authorization_server: v.optional(v.string()) };

const GrantsSchema = v.looseObject({
  [PRE_AUTHORIZED]: v.nullish(
    v.object({
      ...server,
      'pre-authorized_code': v.string(),
      tx_code: v.nullish(
        v.object({
          input_mode: ifReadable(v.string()),
          length: ifReadable(v.pipe(v.number(), v.integer(), v.minValue(1))),
          description: ifReadable(v.string()),
        }),
      ),
    }),
  ),
  authorization_code: v.nullish(v.object({ ...server, issuer_state: v.optional(v.string()) })),
});

const OfferSchema = v.object({
  credential_issuer: v.pipe(v.string(), v.regex(/^[^?#]+$/)),
  credential_configuration_ids: v.pipe(
    v.array(v.string()),
    v.nonEmpty(),
    v.maxLength(MAX_CREDENTIALS),
  ),
  grants: v.nullish(GrantsSchema, {}),
});

/** The offer that a link holds, or the address at which it lies. Asks nobody. */
export function offerIn(text: string): { offer: Offer } | { offerAddress: string } {
  const found = readLink(text);
  if (found?.kind !== 'offer') throw new IssuanceError('not-an-offer');
  const parameters = parametersOf(found.link);
  const [json, offerAddress] = ['credential_offer', 'credential_offer_uri'].map((name) =>
    parameters.get(name),
  );
  if (offerAddress && !json) return { offerAddress };
  if (offerAddress || !json) throw new IssuanceError('bad-offer');
  return { offer: readOffer(parsed(json)) };
}

export async function fetchOffer(address: string, route: Route): Promise<Offer> {
  const reply = await ask(address, route);
  if (reply.status === 404 || reply.status === 410) throw new IssuanceError('offer-gone');
  if (!reply.ok) throw refusalIn(reply);
  return readOffer(reply.json);
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new IssuanceError('bad-offer');
  }
}

function readOffer(value: unknown): Offer {
  const offer = read(OfferSchema, value, 'bad-offer');
  return {
    issuer: offer.credential_issuer,
    configurationIds: [...new Set(offer.credential_configuration_ids)],
    grant: chooseGrant(offer.grants),
  };
}

/** A pre-authorised code spares the user a sign-in. With no grant named, a sign-in is all there is. */
function chooseGrant(grants: v.InferOutput<typeof GrantsSchema>): Grant {
  const { [PRE_AUTHORIZED]: ready, authorization_code: signIn, ...others } = grants;
  if (ready) {
    const { tx_code: asked } = ready;
    return {
      type: 'pre-authorized',
      server: ready.authorization_server,
      code: ready['pre-authorized_code'],
      ...(asked && {
        txCode: {
          isNumeric: asked.input_mode !== 'text',
          length: asked.length,
          hint: asked.description?.slice(0, MAX_HINT_LENGTH),
        },
      }),
    };
  }
  if (!signIn && Object.keys(others).length > 0) throw new IssuanceError('unknown-grant');
  return {
    type: 'sign-in',
    server: signIn?.authorization_server,
    issuerState: signIn?.issuer_state,
  };
}
