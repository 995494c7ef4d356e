import { Malformed, quote, refusalFor } from '../../malformed.ts';
import type { Piece } from '../../examination.ts';
import { credentialsIn } from '../find-in-text.ts';
import type { FileContainer } from './container.ts';

/** An address, bare or in the brackets or quotes that e-mail and JSON put around one. */
const ADDRESS = /^[<"]?([a-z][a-z\d+.-]*:\/\/[^\s<>"]*)[>"]?$/i;

function addressesIn(text: string): (URL | undefined)[] {
  return text.split(/\s+/).map((word) => {
    const address = ADDRESS.exec(word)?.[1];
    return address && URL.canParse(address) ? new URL(address) : undefined;
  });
}

/** An address can hold a secret, so the message names only its host. */
function pieceFor({ protocol, host, href }: URL): Piece {
  const isWeb = protocol === 'https:' || protocol === 'http:';
  const message = isWeb
    ? `This is a link to ${quote(host)}, not a credential; fetch the file that it leads to, and add that.`
    : `This is a link for another app (${quote(protocol)}), not a credential; ask its sender for the credential as a file.`;
  const refusal = refusalFor(new Malformed('not-a-credential', message));
  return isWeb ? { refusal, link: href } : { refusal };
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
