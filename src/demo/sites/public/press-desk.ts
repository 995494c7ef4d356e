import type { AttestationWallet } from '../../../site/index.ts';
import { askOnClick, element, post, report } from '../in-page.ts';
import type { Admission } from '../press-desk.ts';

const findings = element('#findings');

function list(section: string, lines: string[]): void {
  const item = (textContent: string) =>
    Object.assign(document.createElement('li'), { textContent });
  element(`${section} ul`).replaceChildren(...lines.map(item));
}

async function ask(wallet: AttestationWallet): Promise<void> {
  findings.hidden = true;
  report('', 'Waiting for your wallet…');
  const request = await post<{ challenge: string }>('/press-desk/request');
  const presentation = await wallet.request(request);
  const path = `/press-desk/answer?challenge=${request.challenge}`;
  const {
    verified,
    message,
    learned = [],
    withheld = [],
  } = await post<Admission>(path, presentation);
  if (!verified) return report('bad', `Refused. ${message}`);
  list(
    '#learned',
    learned.map((claim) => claim.join(': ')),
  );
  list('#withheld', withheld.length > 0 ? withheld : ['You showed every claim.']);
  findings.hidden = false;
  report('good', `Accepted. ${message}`);
}

await askOnClick(ask);
