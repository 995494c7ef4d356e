import { Malformed, quote, refusalFor } from '../../malformed.ts';
import type { Piece } from '../../examination.ts';
import { credentialsIn } from '../find-in-text.ts';
import { linksIn, type OpenIdLink, readLink } from '../openid-link.ts';
import { isBinary } from '../other-kinds.ts';
import { detectEncoding } from '../text.ts';
import { type FileContainer, readWhole } from './container.ts';

/** An address, bare or in the brackets or quotes that e-mail and JSON put around one. */
const ADDRESS = /^[<"]?([a-z][a-z\d+.-]*:\/\/[^\s<>"]*)[>"]?$/i;
/** In markup, a link's `&` is escaped. */
const MARKUP = /^<(?![\w-]+:[/?])/;

function addressesIn(text: string): (URL | undefined)[] {
  return text.split(/\s+/).map((word) => {
    const address = ADDRESS.exec(word)?.[1];
    return address && URL.canParse(address) ? new URL(address) : undefined;
  });
}

/** An address can hold a secret, so the message names only its host. */
function pieceFor({ protocol, host, href }: URL): Piece {
  const openId = readLink(href);
  if (openId) return pieceForOpenId(openId);
  const isWeb = protocol === 'https:' || protocol === 'http:';
  const message = isWeb
    ? `This is a link to ${quote(host)}, not a credential; fetch the file that it leads to, and add that.`
    : `This is a link for another app (${quote(protocol)}), not a credential; ask its sender for the credential as a file.`;
  const refusal = refusalFor(new Malformed('not-a-credential', message));
  return isWeb ? { refusal, link: href } : { refusal };
}

function pieceForOpenId({ kind, link, host }: OpenIdLink): Piece {
  const naming = host ? ` that names ${quote(host)}` : '';
  const message =
    kind === 'offer'
      ? `This is an issuer’s offer (OpenID4VCI)${naming}, not a credential; to receive the credential, give the offer to “Add files” in the wallet.`
      : `This is a verifier’s request (OpenID4VP)${naming}, not a credential; to answer it, give it to “Add files” in the wallet.`;
  return { refusal: refusalFor(new Malformed('not-a-credential', message)), link };
}

/** Text that is nothing but addresses. They are named, and never fetched here. */
export const link: FileContainer = {
  recognises: (head) =>
    head.isWhole &&
    /^[<"]?[a-z][\w+.-]*:\/\//i.test(head.text) &&
    addressesIn(head.text).every(Boolean) &&
    credentialsIn(head.text).length === 0,
  *open({ head }) {
    for (const address of addressesIn(head.text)) if (address) yield pieceFor(address);
  },
};

/** A short message with an offer or a request and no credential in it, or one very long such link. */
export const openIdMessage: FileContainer = {
  recognises: (head) =>
    head.isWhole
      ? linksIn(head.text).length > 0 &&
        !MARKUP.test(head.text) &&
        !isBinary(head) &&
        credentialsIn(head.text).length === 0
      : !/\s/.test(head.text) && readLink(head.text) !== undefined,
  async *open({ input }) {
    const bytes = await readWhole(input, 'link', 2 ** 20);
    yield* linksIn(new TextDecoder(detectEncoding(bytes)).decode(bytes)).map(pieceForOpenId);
  },
};
