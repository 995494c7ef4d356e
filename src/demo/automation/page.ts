// What a user does on a page, by the names that they see.
import { setTimeout as pause } from 'node:timers/promises';
import type { ElementHandle, Frame, Page } from 'puppeteer-core';
import { portable } from './portable.ts';

/** As much of a page or a frame as Firefox's popup has too. */
export type Surface = Pick<Frame, 'evaluate' | 'evaluateHandle'>;

type Name = string | RegExp;
type Falsy = false | 0 | '' | null | undefined;

interface Waiting {
  timeout?: number;
}

interface Finding extends Waiting {
  /** A selector. */
  within?: string;
  /** Passes over controls that are disabled, or behind a dialog. */
  usable?: boolean;
}

interface Wanted extends Finding {
  text?: string;
  pattern?: string;
  flags?: string;
}

type Control = HTMLElement &
  Partial<Pick<HTMLInputElement, 'labels' | 'placeholder' | 'type'>> & {
    wasMissed?: () => boolean;
  };

/** Polls until `condition` returns something truthy, and returns that. It may throw meanwhile. */
export async function until<T>(
  condition: () => Promise<T | Falsy> | T | Falsy,
  what = String(condition),
  { timeout = 45_000 }: Waiting = {},
): Promise<T> {
  const deadline = performance.now() + timeout;
  for (let cause: unknown; ; await pause(40)) {
    try {
      const result = await condition();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}`, { cause });
  }
}

async function untilOn<T>(
  page: Surface,
  condition: () => Promise<T | Falsy>,
  what: string,
  options?: Waiting,
): Promise<T> {
  try {
    return await until(condition, what, options);
  } catch (error) {
    (error as Error).message += `. The page reads:\n${await textOf(page).catch(() => '(closed)')}`;
    throw error;
  }
}

/** The visible text of the first element that matches, or '' if there is none. */
export function textOf(page: Surface, selector = 'body'): Promise<string> {
  return page.evaluate(
    (query) => document.querySelector<HTMLElement>(query)?.innerText ?? '',
    selector,
  );
}

/** Runs in the page. A hidden element has an `innerText` too, so it must be left out. */
function shownTexts(selector: string): string[] {
  const isShown = (node: Element | null): boolean =>
    node !== null &&
    (node.checkVisibility() ||
      (getComputedStyle(node).display === 'contents' && isShown(node.parentElement)));
  return [...document.querySelectorAll<HTMLElement>(selector)]
    .filter(isShown)
    .map((node) => node.innerText);
}

/** Waits for a string or a pattern in any shown element that matches `selector`; returns its text. */
export function waitForText(
  page: Surface,
  expected: Name,
  { selector = 'body', ...options }: Waiting & { selector?: string } = {},
): Promise<string> {
  const matches = (text: string): boolean =>
    expected instanceof RegExp ? expected.test(text) : text.includes(expected);
  const read = async () => (await page.evaluate(portable(shownTexts), selector)).find(matches);
  return untilOn(page, read, `the text ${expected}`, options);
}

export function waitForStatus(page: Surface, expected: Name, options?: Waiting): Promise<string> {
  return waitForText(page, expected, { ...options, selector: '[role=status]' });
}

/** Runs in the page: the first control with this accessible name. */
function controlNamed({ text, pattern, flags, within, usable }: Wanted): Control | undefined {
  const spoken = (child: Node): string => {
    if (child.nodeType === Node.TEXT_NODE) return (child as Text).data;
    const node = child as Element;
    if (node.nodeType !== Node.ELEMENT_NODE || node.ariaHidden === 'true') return '';
    if (node.ariaLabel) return node.ariaLabel;
    if (node.matches('select, textarea')) return '';
    const gap = getComputedStyle(node).display === 'inline' ? '' : ' ';
    return gap + [...node.childNodes].map(spoken).join('') + gap;
  };
  const nameOf = (control: Control): string => {
    const ids = control.getAttribute('aria-labelledby')?.split(/\s+/);
    const labels = ids?.flatMap((id) => document.getElementById(id) ?? []) ?? [
      ...(control.labels ?? []),
    ];
    const sources = ids || (labels.length > 0 && !control.ariaLabel) ? labels : [control];
    const name = sources.map(spoken).join(' ').replace(/\s+/g, ' ').trim();
    return name || control.title || control.placeholder || '';
  };
  const controls = 'a[href], button, input, select, textarea, summary, [role], [tabindex]';
  return [...document.querySelectorAll<Control>(`${within} :is(${controls})`)].find(
    (control) =>
      (control.type === 'file' || control.checkVisibility()) &&
      !(usable && control.matches(':disabled, body:has(:modal) :not(:modal *)')) &&
      (pattern ? new RegExp(pattern, flags).test(nameOf(control)) : nameOf(control) === text),
  );
}

/** The control with this accessible name (a string or a pattern) as it is now, or null. */
export async function query(
  page: Surface,
  name: Name,
  { within = '', usable = false }: Finding = {},
): Promise<ElementHandle<Control> | null> {
  const wanted =
    name instanceof RegExp ? { pattern: name.source, flags: name.flags } : { text: name };
  const found = await page.evaluateHandle(portable(controlNamed), { ...wanted, within, usable });
  return found.asElement() as ElementHandle<Control> | null;
}

/** Waits for the control with this accessible name. */
export function find(
  page: Surface,
  name: Name,
  options?: Finding,
): Promise<ElementHandle<Control>> {
  return untilOn(page, () => query(page, name, options), `a control named ${name}`, options);
}

/** A hidden tab draws nothing, and so takes no clicks. */
export async function reveal(page: Surface): Promise<void> {
  if (!(await page.evaluate(() => document.hidden))) return;
  await ('page' in page ? (page as Frame).page() : (page as Page)).bringToFront();
}

/** Runs in the page: until the next click, swallows any mouse event that misses this control. */
function catchMisses(control: Control): void {
  const caught = new AbortController();
  let missed = false;
  const check = (event: Event): void => {
    if (!event.isTrusted) return;
    missed ||= !control.contains(event.target as Node);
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
export async function click(page: Surface, name: Name, options?: Finding): Promise<void> {
  await reveal(page);
  const attempt = async () => {
    const control = await query(page, name, { ...options, usable: true });
    if (!control) return false;
    await control.evaluate(portable(catchMisses));
    const failure = await control.click().then(
      () => undefined,
      (error: Error) => error,
    );
    // The click may close its own window.
    const missed = await control.evaluate((node) => node.wasMissed?.()).catch(() => false);
    if (failure && !/closed|no such frame/i.test(failure.message)) throw failure;
    return !missed;
  };
  await untilOn(page, attempt, `an enabled control named ${name}`, options);
}

/** Picks files, by their paths, in the file input with this name. */
export async function upload(page: Surface, name: Name, ...paths: string[]): Promise<void> {
  const input = await find(page, name, { within: ':has(> input[type=file])', usable: true });
  await (input as ElementHandle<HTMLInputElement>).uploadFile(...paths);
}
