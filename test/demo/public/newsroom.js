import { detectWallet, requestPresentation } from '../../../src/site/index.ts';

const $ = (selector) => document.querySelector(selector);

function report(tone, text) {
  Object.assign($('#outcome'), { className: tone, textContent: text });
}

async function post(path, body) {
  const response = await fetch(path, { method: 'POST', body: JSON.stringify(body) });
  return response.json();
}

async function submit(challenge, presentation) {
  report('', 'Checking…');
  const path = `/answer?challenge=${challenge}`;
  const { verified, message, holder, rows } = await post(path, presentation);
  if (!verified) return report('bad', `Refused. ${message}`);
  report('good', `Accepted ${rows.length} claims. ${message}`);
  $('#holder').textContent = holder;
  $('tbody').replaceChildren();
  for (const cells of rows) {
    const row = $('tbody').insertRow();
    for (const text of cells) row.insertCell().textContent = text;
  }
  $('#evidence').hidden = false;
}

async function ask() {
  $('#evidence').hidden = $('#replay').hidden = true;
  report('', 'Waiting for your wallet…');
  const { challenge, cids, acceptedIssuers } = await post('/request');
  const reason = 'Show us where the capture of the Pier 4 post came from';
  const presentation = await requestPresentation({ challenge, cids, acceptedIssuers, reason });
  await submit(challenge, presentation);
  $('#replay').onclick = reporting(() => submit(challenge, presentation));
  $('#replay').hidden = false;
}

const reporting = (action) => () =>
  action().catch(({ name, message }) => report('bad', `Nothing arrived. ${name}: ${message}`));

$('#send').onclick = reporting(ask);
await detectWallet({ timeoutMs: Infinity });
Object.assign($('#wallet'), { className: 'pill good', textContent: 'A wallet is connected' });
$('#send').disabled = false;
