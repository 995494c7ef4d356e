import { isForWallet } from '../presentation/for-wallet.ts';

const PROTOCOL = 'openid4vp-v1-unsigned';
const OTHER_KINDS = ['publicKey', 'password', 'federated', 'identity', 'otp'];

interface DigitalRequest {
  protocol?: unknown;
  data?: unknown;
}

type Options = CredentialRequestOptions & { digital?: { requests?: (DigitalRequest | null)[] } };

/** No browser lets an extension register as a wallet, so `get` is wrapped until `until` aborts. */
export function answerDigitalCredentials(
  ask: (data: unknown, signal?: AbortSignal) => Promise<unknown>,
  until: AbortSignal,
): void {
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
      return ask(request.data, options.signal).then((data) => ({
        id: '',
        type: 'digital',
        protocol: PROTOCOL,
        data,
        toJSON: () => ({ protocol: PROTOCOL, data }),
      }));
    },
  });
  // Another extension may have locked it, and then this one does without.
  Reflect.set(container, 'get', wrapped);

  until.addEventListener('abort', () => {
    if (container.get !== wrapped) return;
    if (before) Reflect.defineProperty(container, 'get', before);
    else Reflect.deleteProperty(container, 'get');
  });
}

/** A request for a driving licence, say, is left to the browser and the user's phone. */
function requestForWallet(options: Options): DigitalRequest | null | undefined {
  const requests = options.digital?.requests;
  if (!Array.isArray(requests) || OTHER_KINDS.some((kind) => Reflect.get(options, kind))) return;
  return requests.find(
    (request) => request?.protocol === PROTOCOL && isForWallet(request.data, location.origin),
  );
}
