import { requestPresentation } from '../../../site/index.ts';
import { askOnClick, element, post, report, reporting } from '../in-page.ts';
import type { Outcome } from '../newsroom.ts';

interface Request {
  challenge: string;
  cids: string[];
  acceptedIssuers: string[];
}

const replay = element('#replay');
const evidence = element('#evidence');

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

await askOnClick(ask);
