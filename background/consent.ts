import { CodedError } from '../src/base/errors.ts';
import type { Audience, Judged, Piece } from '../src/credential/examination.ts';
import { unexamined } from '../src/credential/examine.ts';
import { isAcceptable } from '../src/credential/verdict.ts';
import { NOT_ALLOWED } from '../src/messaging/site-request.ts';
import type { VerifierName } from '../src/openid/verifier/name.ts';
import { responseTo } from '../src/openid/verifier/response.ts';
import type { Query } from '../src/presentation/query.ts';
import { candidatesAmong, candidatesFor } from '../src/wallet/candidates.ts';
import { readCollection } from '../src/wallet/collections.ts';
import type { Selection } from '../src/wallet/model.ts';
import { type Offering, offeringOf } from '../src/wallet/offering.ts';
import {
  type Choice,
  outgoing,
  presentAsFile,
  presentToSite,
  recordSharing,
} from '../src/wallet/present.ts';
import { idsOfSelection } from '../src/wallet/read.ts';
import { preview } from '../src/wallet/save.ts';
import { refusalOfOrigin } from './bridge.ts';
import { credentialHandlers } from './credentials.ts';
import { postAnswer } from './link-requests.ts';
import { type Pending, pendingRequest, queueOf, settle } from './request-queue.ts';
import { openWallet } from './session.ts';

/** What the consent window shows of a request. */
export type Review = ({ query: Query; postsTo?: string } & Offering) | { offered: Judged[] };

export const consentHandlers = {
  /** Works while locked. */
  requestQueue: ({ windowId }: { windowId: number }): ReturnType<typeof queueOf> =>
    queueOf(windowId),

  async reviewRequest({ id }: { id: string }): Promise<Review> {
    const wallet = await openWallet();
    const { origin, asked, closed: signal } = await stillPending(id);
    if ('query' in asked) {
      const found = await candidatesFor(wallet, asked.query, { origin, signal });
      const postsTo = 'target' in asked ? asked.target.address : undefined;
      return { query: asked.query, postsTo, ...(await offeringOf(wallet, found)) };
    }
    const previews = await preview(wallet, bytesOf(asked.offered));
    const refusals = asked.offered.flatMap((piece) =>
      'refusal' in piece ? unexamined(piece.refusal) : [],
    );
    return {
      offered: [...previews, ...refusals].map(({ verdict, details }) => ({ verdict, details })),
    };
  },

  /** Nothing for a page's unsigned request, which its origin alone speaks for. */
  async nameOfVerifier({ id }: { id: string }): Promise<VerifierName | undefined> {
    const { asked } = await stillPending(id);
    if (!('verifier' in asked)) return undefined;
    const wallet = await openWallet();
    const lists = await readCollection(wallet, 'trustLists');
    const { nameOf } = await import('../src/openid/verifier/name.ts');
    return nameOf(asked.verifier, [...lists.values()], wallet.clock());
  },

  async shareWithSite({ id, choices }: { id: string; choices: Choice[] }): Promise<void> {
    const wallet = await openWallet();
    const { origin, asked } = await stillPending(id);
    if (!('query' in asked)) throw gone();
    const { document, sharing } = await presentToSite(wallet, { origin, ...asked }, choices);
    const response = await responseTo(asked, document);
    await stillPending(id);
    // Written first: nothing leaves without a record.
    await recordSharing(wallet, sharing);
    if ('target' in asked) await postAnswer(id, asked.target, response);
    else await settle(id, { answer: JSON.stringify(response) });
  },

  async acceptOffer({ id }: { id: string }): Promise<void> {
    const { origin, asked } = await stillPending(id);
    if (!('offered' in asked)) throw gone();
    const credentials = bytesOf(asked.offered);
    const capture = { via: 'site', url: origin, at: new Date().toISOString() } as const;
    await credentialHandlers.save({ offers: [{ credentials, capture }] });
    // Counted as an empty wallet would, so that the number betrays no credential, key or context.
    const previews = await preview(undefined, credentials);
    const saved = previews.filter(({ verdict }) => isAcceptable(verdict)).length;
    await settle(id, { answer: JSON.stringify({ saved }) });
  },

  declineRequest: ({ id }: { id: string }): Promise<void> => settle(id, NOT_ALLOWED),

  async outgoingJson({ site, ...choice }: Choice & { site?: string }): Promise<string> {
    const [chosen] = await outgoing(await openWallet(), [choice], site);
    return JSON.stringify(chosen?.credential, null, 2);
  },

  async shareable(selection: Selection): Promise<Offering> {
    const wallet = await openWallet();
    const ids = await idsOfSelection(wallet, selection);
    return offeringOf(wallet, await candidatesAmong(wallet, ids));
  },

  async shareAsFile(input: { choices: Choice[]; audience: Partial<Audience> }): Promise<string> {
    const wallet = await openWallet();
    const { document, sharing } = await presentAsFile(wallet, input.audience, input.choices);
    await recordSharing(wallet, sharing);
    return JSON.stringify(document, null, 2);
  },
};

async function stillPending(id: string): Promise<Pending> {
  const request = await pendingRequest(id);
  if (!request) throw gone();
  // A link's request needs no connected site: the user opened it.
  if ('target' in request.asked) return request;
  const refusal = await refusalOfOrigin(request.origin);
  if (!refusal) return request;
  await settle(id, refusal);
  throw gone();
}

function bytesOf(pieces: Piece[]): Uint8Array[] {
  return pieces.flatMap((piece) => ('bytes' in piece ? [piece.bytes] : []));
}

function gone(): CodedError {
  return new CodedError('request-gone', 'The site is no longer waiting for an answer.');
}
