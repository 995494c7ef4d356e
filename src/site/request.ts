export interface AttestationWallet {
  request: (request: object) => Promise<Record<string, unknown>>;
  store: (credentials: unknown) => Promise<{ saved: number }>;
}

export interface FileRequest {
  challenge: string;
  /** The files to ask about. List each CID that a file goes by. */
  cids: string[];
  /** Shown to the holder, in quotes. */
  reason?: string;
  /** Ask only for these attributes. */
  attributes?: string[];
  acceptedIssuers?: string[];
}

/**
 * The wallet, if this site is connected to one now or within `timeoutMs`.
 *
 * @example
 * shareButton.hidden = !(await detectWallet({ timeoutMs: 500 }));
 */
export function detectWallet({ timeoutMs = 1000 } = {}): Promise<AttestationWallet | undefined> {
  const current = (): AttestationWallet | undefined =>
    (window as { attestationWallet?: AttestationWallet }).attestationWallet;
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      removeEventListener('attestationwallet:ready', finish);
      resolve(current());
    };
    const timer = Number.isFinite(timeoutMs) ? setTimeout(finish, timeoutMs) : undefined;
    addEventListener('attestationwallet:ready', finish);
    if (current()) finish();
  });
}

/**
 * Asks the holder for credentials about some files. Rejects with `NotFoundError` if no wallet is
 * connected, and with `NotAllowedError` if the holder shares nothing.
 *
 * @example
 * const presentation = await requestPresentation({ challenge, cids, reason: 'Show your source' });
 * await fetch('/verify', { method: 'POST', body: JSON.stringify(presentation) });
 */
export async function requestPresentation(request: FileRequest): Promise<Record<string, unknown>> {
  const { challenge, cids, reason, attributes = [undefined], acceptedIssuers } = request;
  const wallet = await detectWallet();
  if (!wallet)
    throw new DOMException('No Attestation Wallet is connected to this site.', 'NotFoundError');
  const id = cids.map((cid) => (cid.includes(':') ? cid : `urn:cid:${cid}`));
  const query = attributes.map((attribute) => ({
    type: 'QueryByExample',
    credentialQuery: { reason, acceptedIssuers, example: { credentialSubject: { id, attribute } } },
  }));
  return wallet.request({ query, challenge });
}
