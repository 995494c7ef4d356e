import { detectWallet, requestPresentation } from '../../../site/index.ts';
import type { Outcome } from '../newsroom.ts';

interface Request {
  challenge: string;
  cids: string[];
  acceptedIssuers: string[];
}

const element = <Kind extends HTMLElement>(selector: string): Kind =>
  document.querySelector(selector) as Kind;

const send = element<HTMLButtonElement>('#send');
const replay = element('#replay');
const evidence = element('#evidence');

function report(tone: string, text: string): void {
  Object.assign(element('#outcome'), { className: tone, textContent: text });
}

async function post<Reply>(path: string, body?: unknown): Promise<Reply> {
  const response = await fetch(path, { method: 'POST', body: JSON.stringify(body) });
  return (await response.json()) as Reply;
}

async function submit(challenge: string, presentation: unknown): Promise<void> {
  report('', 'Checking…');
  const path = `/answer?challenge=${challenge}`;
  const { verified, message, holder = '', rows } = await post<Outcome>(path, presentation);
  if (!verified) return report('bad', `Refused. ${message}`);
  report('good', `Accepted ${rows.length} claims. ${message}`);
  element('#holder').textContent = holder;
  const table = element<HTMLTableSectionElement>('tbody');
  table.replaceChildren();
  for (const cells of rows) {
    const row = table.insertRow();
    for (const text of cells) row.insertCell().textContent = text;
  }
  evidence.hidden = false;
}

async function ask(): Promise<void> {
  evidence.hidden = replay.hidden = true;
  report('', 'Waiting for your wallet…');
  const { challenge, cids, acceptedIssuers } = await post<Request>('/request');
  const reason = 'Show us where the capture of the Pier 4 post came from';
  const presentation = await requestPresentation({ challenge, cids, acceptedIssuers, reason });
  await submit(challenge, presentation);
  replay.onclick = reporting(() => submit(challenge, presentation));
  replay.hidden = false;
}

const reporting = (action: () => Promise<void>) => () =>
  action().catch(({ name, message }: Error) =>
    report('bad', `Nothing arrived. ${name}: ${message}`),
  );

send.onclick = reporting(ask);
await detectWallet({ timeoutMs: Infinity });
Object.assign(element('#wallet'), { className: 'pill good', textContent: 'A wallet is connected' });
send.disabled = false;
