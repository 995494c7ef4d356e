// OpenID4VP 1.0, section 5: the parameters that a request has, however it arrives.
import * as v from 'valibot';
import { FormatsSupported } from './credential-formats.ts';
import { Dcql, readDcql } from './dcql.ts';
import { chooseEncryption, type Encryption } from './encryption.ts';
import type { Query } from './query.ts';
import { checked, parseRequest, RequestError } from './request-error.ts';

const PAGE_MODES = ['dc_api', 'dc_api.jwt'];
/** The ways in which a signed request may say who signed it. */
export const SIGNED_PREFIXES = ['x509_san_dns', 'x509_hash', 'decentralized_identifier'] as const;

const ClientMetadata = v.object({
  vp_formats_supported: FormatsSupported,
  jwks: v.optional(v.object({ keys: v.array(v.unknown()) })),
  encrypted_response_enc_values_supported: v.optional(v.array(v.string())),
});

const Parameters = v.looseObject({});

const Request = v.object({
  response_type: v.literal('vp_token'),
  response_mode: v.string(),
  nonce: v.pipe(v.string(), v.nonEmpty(), v.maxLength(4096)),
  client_metadata: v.optional(ClientMetadata, {}),
  dcql_query: Dcql,
});

/** What differs between a page's request and a link's. */
interface Channel {
  modes: string[];
  audience: string;
}

/** A request that another wallet may be able to answer. */
export class Unsupported extends RequestError {
  constructor(fault: string) {
    super('TypeError', `The wallet cannot answer this request: ${fault}`);
  }
}

/** Reads the `data` of an `openid4vp-v1-unsigned` request from the page at `origin`. */
export function readOpenId4Vp(text: string, origin: string): Query {
  return readParameters(parseRequest(Parameters, text), channelOfPage(origin));
}

/** Even for a signed request, the audience is the page's origin (appendix A.4). */
export function channelOfPage(origin: string): Channel {
  return { modes: PAGE_MODES, audience: `origin:${origin}` };
}

export function readParameters(parameters: Record<string, unknown>, channel: Channel): Query {
  refuseUnsupported(parameters, channel.modes);
  const request = checked(Request, parameters);
  const { response_mode: mode, client_metadata: metadata } = request;
  return {
    protocol: 'openid4vp',
    ...readDcql(request.dcql_query, metadata.vp_formats_supported),
    challenge: request.nonce,
    domain: channel.audience,
    ...(mode.endsWith('.jwt') && { encryption: encryptionFor(metadata) }),
  };
}

/** What is left out is not unsupported, only malformed. */
function refuseUnsupported(parameters: Record<string, unknown>, modes: string[]): void {
  const { response_type: type = 'vp_token', response_mode: mode, dcql_query: dcql } = parameters;
  const has = (name: string): boolean => parameters[name] !== undefined;
  if (type !== 'vp_token')
    throw new Unsupported('it asks for something other than credentials, such as a sign-in token.');
  if (mode !== undefined && !modes.some((known) => known === mode))
    throw new Unsupported(`it wants its answer in a way other than ${modes.join(' or ')}.`);
  if (has('transaction_data'))
    throw new Unsupported('it asks you to authorise a transaction, such as a payment.');
  if (dcql !== undefined) return;
  if (has('presentation_definition') || has('presentation_definition_uri'))
    throw new Unsupported('it is written for a draft of OpenID4VP, and the wallet reads 1.0.');
  if (has('scope'))
    throw new Unsupported('it names what it wants by a scope, which the wallet does not know.');
}

function encryptionFor(metadata: v.InferOutput<typeof ClientMetadata>): Encryption {
  const ciphers = metadata.encrypted_response_enc_values_supported;
  const encryption = chooseEncryption(metadata.jwks?.keys, ciphers);
  if (encryption) return encryption;
  throw new Unsupported(
    'it wants an encrypted answer, but offers no key and cipher that the wallet can use.',
  );
}
