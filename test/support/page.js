// What a user does on a page, by the names that they see. `page` is a Puppeteer page or frame.
import { setTimeout as pause } from 'node:timers/promises';

/** Polls until `condition` returns something truthy, and returns that. It may throw meanwhile. */
export async function until(condition, what = String(condition), { timeout = 45_000 } = {}) {
  const deadline = performance.now() + timeout;
  for (let cause; ; await pause(40)) {
    try {
      const result = await condition();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`, { cause });
  }
}

async function untilOn(page, condition, what, options) {
  try {
    return await until(condition, what, options);
  } catch (error) {
    error.message += `. The page reads:\n${await textOf(page).catch(() => '(closed)')}`;
    throw error;
  }
}

/** The visible text of the first element that matches, or '' if there is none. */
export function textOf(page, selector = 'body') {
  return page.evaluate((query) => document.querySelector(query)?.innerText ?? '', selector);
}

/** Runs in the page. A hidden element has an `innerText` too, so it must be left out. */
function shownTexts(selector) {
  const isShown = (node) =>
    node.checkVisibility() ||
    (getComputedStyle(node).display === 'contents' && isShown(node.parentElement));
  return [...document.querySelectorAll(selector)].filter(isShown).map((node) => node.innerText);
}

/** Waits for a string or a pattern in any shown element that matches `selector`; returns its text. */
export function waitForText(page, expected, { selector = 'body', ...options } = {}) {
  const matches = (text) =>
    expected instanceof RegExp ? expected.test(text) : text.includes(expected);
  const read = async () => (await page.evaluate(shownTexts, selector)).find(matches);
  return untilOn(page, read, `the text ${expected}`, options);
}

export function waitForStatus(page, expected, options) {
  return waitForText(page, expected, { ...options, selector: '[role=status]' });
}

/** Runs in the page: the first control with this accessible name. */
function controlNamed({ text, pattern, flags, within, usable }) {
  const spoken = (node) => {
    if (node.nodeType === Node.TEXT_NODE) return node.data;
    if (node.nodeType !== Node.ELEMENT_NODE || node.ariaHidden === 'true') return '';
    if (node.ariaLabel) return node.ariaLabel;
    if (node.matches('select, textarea')) return '';
    const gap = getComputedStyle(node).display === 'inline' ? '' : ' ';
    return gap + [...node.childNodes].map(spoken).join('') + gap;
  };
  const nameOf = (control) => {
    const ids = control.getAttribute('aria-labelledby')?.split(/\s+/);
    const labels = ids?.map((id) => document.getElementById(id)) ?? [...(control.labels ?? [])];
    const sources = ids || (labels.length > 0 && !control.ariaLabel) ? labels : [control];
    const name = sources.map(spoken).join(' ').replace(/\s+/g, ' ').trim();
    return name || control.title || control.placeholder || '';
  };
  const controls = 'a[href], button, input, select, textarea, summary, [role], [tabindex]';
  return [...document.querySelectorAll(`${within} :is(${controls})`)].find(
    (control) =>
      (control.type === 'file' || control.checkVisibility()) &&
      !(usable && control.matches(':disabled, body:has(:modal) :not(:modal *)')) &&
      (pattern ? new RegExp(pattern, flags).test(nameOf(control)) : nameOf(control) === text),
  );
}

/** The control with this accessible name (a string or a pattern) as it is now, or null. */
export async function query(page, name, { within = '', usable = false } = {}) {
  const wanted =
    name instanceof RegExp ? { pattern: name.source, flags: name.flags } : { text: name };
  return (await page.evaluateHandle(controlNamed, { ...wanted, within, usable })).asElement();
}

/** Waits for the control with this accessible name. `within` is a selector. */
export function find(page, name, options) {
  return untilOn(page, () => query(page, name, options), `a control named ${name}`, options);
}

async function reveal(page) {
  if (await page.evaluate(() => document.hidden)) await (page.page?.() ?? page).bringToFront();
}

/** Runs in the page: until the next click, swallows any mouse event that misses this control. */
function catchMisses(control) {
  const caught = new AbortController();
  let missed = false;
  const check = (event) => {
    if (!event.isTrusted) return;
    missed ||= !control.contains(event.target);
    if (event.type === 'click') caught.abort();
    if (!missed) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of ['mousedown', 'mouseup', 'click']) {
    control.ownerDocument.addEventListener(type, check, { capture: true, signal: caught.signal });
  }
  control.wasMissed = () => (caught.abort(), missed);
}

/**
 * Waits until the control is there and enabled, then clicks it with the mouse; and again, if the
 * page moved it away between aiming and pressing.
 */
export async function click(page, name, options) {
  await reveal(page);
  const attempt = async () => {
    const control = await query(page, name, { ...options, usable: true });
    if (!control) return false;
    await control.evaluate(catchMisses);
    const failure = await control.click().then(
      () => undefined,
      (error) => error,
    );
    // The click may close its own window.
    const missed = await control.evaluate((node) => node.wasMissed()).catch(() => false);
    if (failure && !/closed|no such frame/i.test(failure.message)) throw failure;
    return !missed;
  };
  await untilOn(page, attempt, `an enabled control named ${name}`, options);
}

/** Replaces a field's text by typing. */
export async function fill(page, name, text, options) {
  await reveal(page);
  const field = await find(page, name, { ...options, usable: true });
  await field.evaluate((input) => (input.focus(), input.select()));
  await (text === '' ? field.press('Backspace') : field.type(text));
}

/** Picks files, by their paths, in the file input with this name. */
export async function upload(page, name, ...paths) {
  await (
    await find(page, name, { within: ':has(> input[type=file])', usable: true })
  ).uploadFile(...paths);
}

/** Runs `action(scheme)` with the page in the light scheme and then in the dark. Chromium only. */
export async function inBothSchemes(page, action) {
  await reveal(page);
  for (const scheme of ['light', 'dark']) {
    await page.emulateMediaFeatures([
      { name: 'prefers-color-scheme', value: scheme },
      { name: 'prefers-reduced-motion', value: 'reduce' },
    ]);
    await action(scheme);
  }
  await page.emulateMediaFeatures([]);
}
