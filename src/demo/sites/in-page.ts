// What the scripts of the newsroom's pages have in common.
import { type AttestationWallet, detectWallet } from '../../site/index.ts';

export const element = <Kind extends HTMLElement>(selector: string): Kind =>
  document.querySelector(selector) as Kind;

export function report(tone: string, text: string): void {
  Object.assign(element('#outcome'), { className: tone, textContent: text });
}

export const reporting = (action: () => Promise<void>) => (): Promise<void> =>
  action().catch(({ name, message }: Error) =>
    report('bad', `Nothing arrived. ${name}: ${message}`),
  );

export async function post<Reply>(path: string, body?: unknown): Promise<Reply> {
  const response = await fetch(path, { method: 'POST', body: JSON.stringify(body) });
  return (await response.json()) as Reply;
}

/** Waits until the user connects a wallet, and then lets the page's main button ask it. */
export async function askOnClick(ask: (wallet: AttestationWallet) => Promise<void>): Promise<void> {
  const wallet = await detectWallet({ timeoutMs: Infinity });
  if (!wallet) return;
  Object.assign(element('#wallet'), {
    className: 'pill good',
    textContent: 'A wallet is connected',
  });
  Object.assign(element('#send'), { onclick: reporting(() => ask(wallet)), disabled: false });
}
