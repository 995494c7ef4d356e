import type { SiteRequest } from '../messaging/site-request.ts';
import {
  chooseRequest,
  type DigitalRequest,
  SIGNED,
  UNSIGNED,
} from '../presentation/for-wallet.ts';

const OTHER_KINDS = ['publicKey', 'password', 'federated', 'identity', 'otp'];
const INTERFACE = 'DigitalCredential';

type Options = CredentialRequestOptions & { digital?: { requests?: (DigitalRequest | null)[] } };
type Ask = (kind: SiteRequest['kind'], data: unknown, signal?: AbortSignal) => Promise<unknown>;

/** No browser lets an extension register as a wallet, so `get` is wrapped until `until` aborts. */
export function answerDigitalCredentials(ask: Ask, until: AbortSignal): void {
  // Absent outside secure contexts.
  const container = navigator.credentials as CredentialsContainer | undefined;
  if (!container) return;
  const before = Object.getOwnPropertyDescriptor(container, 'get');

  // eslint-disable-next-line @typescript-eslint/unbound-method -- the proxy passes `this` on
  const wrapped = new Proxy(container.get, {
    apply(get, receiver, parameters: [Options?]): unknown {
      const [options] = parameters;
      const request = !until.aborted && options && requestForWallet(options);
      if (!request) return Reflect.apply(get, receiver, parameters);
      const { protocol } = request;
      const kind = protocol === SIGNED ? 'openid4vp-signed' : 'openid4vp';
      return ask(kind, request.data, options.signal).then((data) => credentialOf(protocol, data));
    },
  });
  // Another extension may have locked it, and then this one does without.
  if (!Reflect.set(container, 'get', wrapped)) return;
  if (!(INTERFACE in window)) defineInterface(until);

  until.addEventListener('abort', () => {
    if (container.get !== wrapped) return;
    if (before) Reflect.defineProperty(container, 'get', before);
    else Reflect.deleteProperty(container, 'get');
  });
}

/** A request for a driving licence, say, is left to the browser and the user's phone. */
function requestForWallet(options: Options): DigitalRequest | undefined {
  const requests = options.digital?.requests;
  if (!Array.isArray(requests) || OTHER_KINDS.some((kind) => Reflect.get(options, kind))) return;
  return chooseRequest(requests, location.origin);
}

/** Sites test for this interface before they ask. */
function defineInterface(until: AbortSignal): void {
  const value = class DigitalCredential extends Credential {
    static userAgentAllowsProtocol(protocol: string): boolean {
      return [UNSIGNED, SIGNED].includes(protocol);
    }
  };
  Reflect.defineProperty(window, INTERFACE, { value, configurable: true, writable: true });
  until.addEventListener('abort', () => {
    if (Reflect.get(window, INTERFACE) === value) Reflect.deleteProperty(window, INTERFACE);
  });
}

/** No script can construct one, so this is an object that hides each of the interface's members. */
function credentialOf(protocol: unknown, data: unknown): object {
  const members = { id: '', type: 'digital', protocol, data, toJSON: () => ({ protocol, data }) };
  const type = Reflect.get(window, INTERFACE) as { prototype?: object } | undefined;
  Reflect.setPrototypeOf(members, type?.prototype ?? Object.prototype);
  return members;
}
