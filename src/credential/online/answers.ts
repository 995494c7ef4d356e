import { toBase64 } from '../../base/bytes.ts';
import { download, type Fetch } from '../../base/download.ts';
import { messageOf } from '../../base/errors.ts';
import type { Answer, VerifyOptions } from '../examination.ts';
import { isOnHost, isOnLoopback, mayAsk, mayNameLoopback } from './addresses.ts';

const TIMEOUT_MS = 10_000;
/** For the whole answer, however slowly it trickles in. */
const DEADLINE_MS = 30_000;

/** The name of an answer that a newer one from the same address has not made redundant. */
const earlier = (url: string): string => `earlier ${url}`;

/** A host that may be asked only with the user's consent, which was not given. */
export interface Withheld {
  host: string;
  why: 'not-named' | 'loopback';
}

export interface Lookup {
  /** What the address has said, newest first. */
  answers: Answer[];
  /** Why it said nothing just now. Absent when it answered, or when the check is offline. */
  failure?: string;
  /** What it said just now, if anything, and when that arrived by this computer's clock. */
  fresh?: { answer: Answer; arrivedAt: Date };
  withheld?: Withheld;
}

export interface Question {
  maxBytes: number;
  /** The `Accept` header, for what is not JSON. */
  accept?: string;
  /**
   * Whether the issuer names the address: by its identifier, in its controller document or in what
   * it signed. Anyone could have planted any other, to learn who holds this copy.
   */
  isIssuers: boolean;
}

/** The only way from a credential to the network, and the memory of what came back. */
export class Answers {
  readonly #now: Date;
  readonly #kept: Answer[];
  readonly #fetch: Fetch | undefined;
  readonly #allowedHosts: string[];
  readonly #lookups = new Map<string, Promise<Lookup>>();
  readonly #withheld = new Set<string>();
  readonly #relied = new Map<string, Answer>();
  #issuer: string | undefined;

  constructor(now: Date, { answers = [], fetch, allowHosts = [] }: VerifyOptions) {
    this.#now = now;
    this.#kept = answers;
    this.#fetch = fetch;
    this.#allowedHosts = allowHosts;
  }

  /**
   * Says whose credential is being examined. Only the first call counts: a status list that is read
   * on the way can name any issuer, and must not gain by it.
   */
  noteIssuer(id = ''): void {
    this.#issuer ??= id;
  }

  /** Asks each address at most once, and only when a `fetch` was given. */
  lookUp(url: string, question: Question): Promise<Lookup> {
    if (!mayAsk(url)) {
      return Promise.resolve({ answers: [], failure: 'Only public https addresses are asked.' });
    }
    let lookup = this.#lookups.get(url);
    if (lookup) return lookup;
    const why = this.#whyConsentIsNeeded(url, question);
    if (why && !this.#allowedHosts.some((host) => isOnHost(url, host))) {
      this.#withheld.add(url);
      return Promise.resolve({
        answers: this.keptFrom(url),
        withheld: { host: new URL(url).host, why },
      });
    }
    this.#withheld.delete(url);
    this.#lookups.set(url, (lookup = this.#ask(url, question)));
    return lookup;
  }

  /** Marks an answer as the one to keep for its address, or to keep beside that one. */
  keep(answer: Answer, as: 'latest' | 'earlier' = 'latest'): void {
    this.#relied.set(as === 'latest' ? answer.url : earlier(answer.url), answer);
  }

  /** The addresses that were asked, or would have been. */
  get addresses(): string[] {
    return [...this.#lookups.keys()];
  }

  /** The addresses that wait for the user's consent. */
  get withheld(): string[] {
    return [...this.#withheld];
  }

  /** The answers that were marked so far. */
  get relied(): Answer[] {
    return [...this.#relied.values()];
  }

  /** Answers that were not needed this time stay: a check cut short must not lose evidence. */
  get toKeep(): Answer[] {
    return [
      ...Array.from(this.#relied, ([name, answer]) => ({ ...answer, name })),
      ...this.#kept.filter(({ name }) => !this.#relied.has(name)),
    ];
  }

  /** What an address has said before, newest first. It is not asked. */
  keptFrom(url: string): Answer[] {
    return [url, earlier(url)].flatMap((name) =>
      this.#kept.filter((answer) => answer.name === name && answer.url === url),
    );
  }

  #whyConsentIsNeeded(url: string, { isIssuers }: Question): Withheld['why'] | undefined {
    if (!isIssuers) return 'not-named';
    return isOnLoopback(url) && !mayNameLoopback(this.#issuer ?? '') ? 'loopback' : undefined;
  }

  async #ask(url: string, question: Question): Promise<Lookup> {
    const kept = this.keptFrom(url);
    if (!this.#fetch) return { answers: kept };
    try {
      const body = toBase64(await downloadExactly(url, this.#fetch, question));
      const answer = { name: url, url, fetchedAt: this.#now.toISOString(), body };
      return { answers: [answer, ...kept], fresh: { answer, arrivedAt: new Date() } };
    } catch (error) {
      return { answers: kept, failure: messageOf(error) };
    }
  }
}

/** What to tell the user about something that is kept at a host that was not asked. */
export function askForConsent(what: string, { host, why }: Withheld): string {
  const risk =
    why === 'loopback'
      ? 'which is on this computer although its issuer is not'
      : 'which its issuer does not name and which could track this copy';
  return `${what} is at ${host}, ${risk}; if you accept that, check it online and allow that host.`;
}

/** Follows no redirect: the credential signs this address, and the next one could be anywhere. */
function downloadExactly(
  url: string,
  fetch: Fetch,
  { maxBytes, accept = 'application/json, */*' }: Question,
): Promise<Uint8Array> {
  return download(url, {
    fetch,
    maxBytes,
    timeoutMs: TIMEOUT_MS,
    deadlineMs: DEADLINE_MS,
    followRedirects: false,
    init: { headers: { accept } },
  });
}
