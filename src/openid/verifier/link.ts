// What an `openid4vp://` link says, read without asking anybody.
import { parseJson } from '../../credential/input/json.ts';
import { parametersOf } from '../../credential/input/openid-link.ts';
import { addressOf } from '../../credential/online/addresses.ts';
import { messageOf } from '../../base/errors.ts';
import { malformed } from '../../presentation/request-error.ts';
import { checkAddress } from '../request.ts';
import { VerifierError } from './fault.ts';

const JSON_PARAMETERS = ['dcql_query', 'client_metadata'];

export type RequestLink = { clientId?: string } & (
  | { requestUri: string; method: 'get' | 'post' }
  | { token: string }
  | { parameters: Record<string, unknown> }
);

export function readRequestLink(link: string): RequestLink {
  const entries = [...parametersOf(link)];
  const stated: Partial<Record<string, string>> = Object.fromEntries(entries);
  const { client_id: clientId, request: token, request_uri: requestUri } = stated;
  const { request_uri_method: method = 'get' } = stated;
  if (entries.length === 0) {
    throw new VerifierError(
      'empty-link',
      'This link holds no request. It may have been cut short when it was copied.',
    );
  }
  if (entries.length > Object.keys(stated).length || (token && requestUri))
    throw new VerifierError('ambiguous-link', 'This link gives a part of its request twice.');
  if (token) return { clientId, token };
  if (!requestUri) return { clientId, parameters: Object.fromEntries(entries.map(parsed)) };
  if (method === 'get' || method === 'post') return { clientId, requestUri, method };
  throw new VerifierError(
    'unknown-request-method',
    'This link asks the wallet to fetch its request in a way that the wallet does not know.',
  );
}

/**
 * Every address that opening the link asks, for the user to see first. Throws if the link is
 * broken, or if one of them may not be asked.
 */
export function addressesAskedBy(link: string, foundOn?: string): string[] {
  const read = readRequestLink(link);
  const did = /^decentralized_identifier:(did:.*)/s.exec(read.clientId ?? '')?.[1];
  return ['requestUri' in read ? read.requestUri : undefined, did && addressOf(did)].flatMap(
    (address) => (address ? checkAddress(address, [foundOn]).href : []),
  );
}

function parsed([name, text]: [string, string]): [string, unknown] {
  try {
    return [name, JSON_PARAMETERS.includes(name) ? parseJson(text) : text];
  } catch (error) {
    throw malformed(`${name}: ${messageOf(error)}`);
  }
}
