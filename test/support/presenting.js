// A site that asks, and the user who answers it.
import { describe } from 'node:test';
import { click, find, launchFor, until } from './browser.js';
import { needsFirefox } from './drivers/firefox.js';
import { importCredentials } from './actions.js';
import { serve } from './server.js';

export const CHALLENGE = 'a-fresh-challenge';
export const BLANK_PAGE = '<!doctype html><title>Newsroom</title><p>Newsroom';

/** A request for the credentials about these CIDs. */
export function requestFor(cids, more = {}) {
  const id = [cids].flat().map((cid) => `urn:cid:${cid}`);
  const credentialQuery = { example: { credentialSubject: { id } }, ...more };
  return { query: [{ type: 'QueryByExample', credentialQuery }], challenge: CHALLENGE };
}

export async function serveFor(t, routes, options) {
  const site = await serve({ '/': BLANK_PAGE, '/next': BLANK_PAGE, ...routes }, options);
  t.after(site.close);
  return site;
}

export const hasApi = (page) => page.evaluate(() => 'attestationWallet' in window);

export function untilApi(page) {
  return until(() => hasApi(page), 'the page API');
}

/** Opens the address and connects its origin through the popup. */
export async function connect(wallet, url) {
  await wallet.allow(url);
  const page = await wallet.visit(url);
  const popup = await wallet.popup(page);
  await click(popup, 'Connect this site');
  await find(popup, 'Disconnect');
  await untilApi(page);
  await popup.close();
  return page;
}

/** A wallet that holds these credentials, and a connected site's open page. */
export async function connectedSite(t, held, { routes, ...launching } = {}) {
  // The site first: closing the wallet may throw, and the hooks after that one would not run.
  const site = await serveFor(t, routes);
  const wallet = await launchFor(t, launching);
  const { page: options } = await importCredentials(wallet, held);
  return { wallet, site, options, page: await connect(wallet, site.origin) };
}

/**
 * Calls `request`, `store` or `get` (that of `navigator.credentials`) in the page. Returns
 * `peek()` and `outcome()`, which waits. An outcome is `{ value }` or `{ error, message }`.
 */
export async function start(page, method, input) {
  const index = await page.evaluate(
    (method, input) => {
      const index = (window.outcomes ??= []).push(null) - 1;
      (method === 'get' ? navigator.credentials : window.attestationWallet)[method](input).then(
        (value) => (window.outcomes[index] = JSON.stringify({ value })),
        ({ name, message }) => (window.outcomes[index] = JSON.stringify({ error: name, message })),
      );
      return index;
    },
    method,
    input,
  );
  const peek = async () => JSON.parse(await page.evaluate((at) => window.outcomes[at], index));
  return { peek, outcome: () => until(peek, 'the site to get its answer') };
}

/** For a call that is answered without the user. */
export async function outcomeOf(page, method, input) {
  return (await start(page, method, input)).outcome();
}

export const consentWindows = (wallet) => wallet.pages('popup/consent.html');

export function untilNoConsent(wallet) {
  return until(async () => (await consentWindows(wallet)).length === 0, 'consent to close');
}

/** Asks, lets `decide` act in the consent window, and returns what the site got. */
export async function askUser({ wallet, page }, method, input, decide = share) {
  const call = await start(page, method, input);
  await decide(await wallet.consent());
  const outcome = await call.outcome();
  await untilNoConsent(wallet);
  return outcome;
}

export const share = (consent) => click(consent, 'Share');
export const decline = (consent) => click(consent, 'Decline');

/** Each credential on offer: `{ title: ticked }`. */
export async function ticks(page) {
  const read = () =>
    [...document.querySelectorAll('.candidate')].map((row) => [
      row.querySelector('label').innerText,
      row.querySelector('input').checked,
    ]);
  await until(async () => (await page.evaluate(read)).length > 0, 'credentials on offer');
  return Object.fromEntries(await page.evaluate(read));
}

/** Runs `define(browser)` as a suite for each browser. */
export function inEachBrowser(define) {
  describe('Chromium', () => define('chromium'));
  describe('Firefox', needsFirefox, () => define('firefox'));
}
