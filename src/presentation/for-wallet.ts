// Which of a page's requests the wallet takes. The page sees the outcome at once, so it rests on the
// request alone and never on what is held.
import * as v from 'valibot';
import { fromBase64, fromUtf8 } from '../base/bytes.ts';
import { isCredentialFormat } from './credential-formats.ts';
import { readOpenId4Vp, SIGNED_PREFIXES, Unsupported } from './openid4vp.ts';
import { NOTHING, type Query } from './query.ts';
import { usefulWants } from './selection.ts';

export const UNSIGNED = 'openid4vp-v1-unsigned';
export const SIGNED = 'openid4vp-v1-signed';

export interface DigitalRequest {
  protocol?: unknown;
  data?: unknown;
}

const Formats = v.object({
  dcql_query: v.object({ credentials: v.array(v.object({ format: v.string() })) }),
});
const Signed = v.object({ request: v.string() });
const Client = v.object({ client_id: v.string() });

/**
 * The first that is for the wallet. An unsigned one for `ldp_vc` goes before the others, since that
 * is the format of attestations, and no signature of its can fail.
 */
export function chooseRequest(
  requests: (DigitalRequest | null)[],
  origin: string,
): DigitalRequest | undefined {
  const taken = requests
    .filter((request) => request !== null)
    .filter((request) =>
      request?.protocol === SIGNED
        ? isSignedForWallet(request.data, origin)
        : request?.protocol === UNSIGNED && isForWallet(request.data, origin),
    );
  const isPlain = ({ protocol, data }: DigitalRequest): boolean =>
    protocol === UNSIGNED && formatsIn(data).includes('ldp_vc');
  return taken.find(isPlain) ?? taken[0];
}

/** Whether some wallet of this kind could meet a request with these parameters. */
export function isForWallet(data: unknown, origin: string): boolean {
  if (typeof data !== 'object' || data === null) return false;
  try {
    return isAnswerable(readOpenId4Vp(JSON.stringify(data), origin));
  } catch (error) {
    // The wallet says what is wrong with a request, unless another may know how to read it.
    return !(error instanceof Unsupported) && formatsIn(data).every(isCredentialFormat);
  }
}

/** Whether any credentials at all could meet the query. */
export function isAnswerable(query: Query): boolean {
  const wants = query.wants.flatMap(({ pattern }, index) => (pattern === NOTHING ? [] : index));
  return usefulWants(query, [{ wants }]).size > 0;
}

/** The signature is not checked here, but by the worker. */
function isSignedForWallet(data: unknown, origin: string): boolean {
  const payload = v.is(Signed, data) && payloadOf(data.request);
  return (
    v.is(Client, payload) &&
    SIGNED_PREFIXES.some((prefix) => payload.client_id.startsWith(`${prefix}:`)) &&
    isForWallet(payload, origin)
  );
}

function payloadOf(token: string): unknown {
  try {
    return JSON.parse(fromUtf8(fromBase64(token.split('.')[1] ?? '')));
  } catch {
    return undefined;
  }
}

function formatsIn(data: unknown): string[] {
  return v.is(Formats, data) ? data.dcql_query.credentials.map(({ format }) => format) : [];
}
