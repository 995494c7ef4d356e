// A site's request travels page API → bridge → worker, and its outcome back the same way.

export const REQUEST_KINDS = ['vcalm', 'openid4vp', 'openid4vp-signed', 'store'] as const;

export interface SiteRequest {
  kind: (typeof REQUEST_KINDS)[number];
  /** What the site passed, as JSON. Only the worker reads it. */
  text: string;
}

export type ErrorName = 'NotAllowedError' | 'SecurityError' | 'TypeError';

/** `answer` is JSON. */
export type Outcome = { answer: string } | { error: { name: ErrorName; message: string } };

/** The one outcome of declining, closing the window, holding no match and leaving the page. */
export const NOT_ALLOWED: Outcome = {
  error: { name: 'NotAllowedError', message: 'The request was not allowed.' },
};

export const NOT_CONNECTED: Outcome = {
  error: { name: 'SecurityError', message: 'This site is not connected to the wallet.' },
};

/** What the bridge sends on a request's own port, and again whenever the worker was stopped. */
export interface PortRequest extends SiteRequest {
  /** Random, and never shown to the page. */
  nonce: string;
  resumed: boolean;
  /** What only the document can see. Each can only count against it. */
  place: { foreignAncestor: boolean; opaque: boolean; replay: boolean | null };
}

export const REQUEST_PORT = 'site-request';

/** What the worker tells the bridges in a site's tabs. */
export interface Disconnection {
  disconnected: string;
}
