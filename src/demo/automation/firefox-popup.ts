import type { Page } from 'puppeteer-core';
import type { InBrowserWindow } from './firefox-window.ts';
import { until } from './page.ts';

// In an extension's page.
declare const browser: { extension: { getViews(which: { type: 'popup' }): Window[] } };

// In the browser's own window.
declare const Ci: { nsITextInputProcessor: unknown };
declare const Cc: {
  '@mozilla.org/text-input-processor;1': { createInstance(kind: unknown): Keyboard };
};
declare const windowUtils: Record<`NATIVE_MOUSE_MESSAGE_${MouseStep}`, number> & {
  sendNativeMouseEvent(...values: unknown[]): void;
};

interface Keyboard {
  beginInputTransactionForTests(window: Window): void;
  keydown(event: KeyboardEvent): void;
  keyup(event: KeyboardEvent): void;
}

type MouseStep = 'MOVE' | 'BUTTON_DOWN' | 'BUTTON_UP';
type PopupFrame = HTMLElement & { screenX: number; screenY: number };
type Action = (...values: never[]) => unknown;

interface Point {
  x: number;
  y: number;
}

interface PopupElement {
  evaluate: <Result>(use: (node: Element) => Result) => Promise<Result>;
  click: () => Promise<void>;
  type: (text: string) => Promise<void>;
  press: (key: string) => Promise<void>;
}

/**
 * Firefox's automation cannot see a toolbar popup. This offers as much of Puppeteer's page as
 * page.ts needs: it reads the popup from `lookout`, another page of the extension, and sends real
 * mouse and key events from the browser's window.
 */
export class PopupPage {
  readonly #lookout: Page;
  readonly #inBrowserWindow: InBrowserWindow;

  constructor(lookout: Page, inBrowserWindow: InBrowserWindow) {
    this.#lookout = lookout;
    this.#inBrowserWindow = inBrowserWindow;
  }

  on(): void {}

  evaluate(action: Action, ...values: unknown[]): Promise<unknown> {
    return this.#lookout.evaluate(inPopup(action, values));
  }

  async evaluateHandle(
    action: Action,
    ...values: unknown[]
  ): Promise<{ asElement: () => PopupElement | null }> {
    // A node of another document cannot be a handle, but a function that returns it can.
    const holder = await this.#lookout.evaluateHandle(
      `(node => () => node)(${inPopup(action, values)})`,
    );
    const evaluate = async <Result>(use: (node: Element) => Result): Promise<Result> => {
      const using = await this.#lookout.evaluateHandle(`(${use.toString()})`);
      return await holder.evaluate(
        (node, apply) => (apply as typeof use)((node as () => Element)()),
        using,
      );
    };
    const found = await evaluate((node) => Boolean(node));
    const element: PopupElement = {
      evaluate,
      click: async () => this.#clickAt(await evaluate(centreOf)),
      type: (text) => this.#press([...text]),
      press: (key) => this.#press([key]),
    };
    return { asElement: () => (found ? element : null) };
  }

  async close(): Promise<void> {
    const closeAll = () =>
      browser.extension.getViews({ type: 'popup' }).map((view) => view.close()).length;
    await until(async () => (await this.#lookout.evaluate(closeAll)) === 0, 'the popup to close');
    await until(
      () => this.#inBrowserWindow(() => !document.querySelector('.webextension-popup-browser')),
      'its panel to close',
    );
  }

  #clickAt(point: Point): Promise<void> {
    return this.#inBrowserWindow(async ({ x, y }) => {
      const popup = document.querySelector('.webextension-popup-browser') as PopupFrame;
      const at = [(popup.screenX + x) * devicePixelRatio, (popup.screenY + y) * devicePixelRatio];
      for (const step of ['MOVE', 'BUTTON_DOWN', 'BUTTON_UP'] as const) {
        const message = windowUtils[`NATIVE_MOUSE_MESSAGE_${step}`];
        await new Promise((done) =>
          windowUtils.sendNativeMouseEvent(...at, message, 0, 0, popup, done),
        );
      }
    }, point);
  }

  #press(keys: string[]): Promise<void> {
    return this.#inBrowserWindow((keys) => {
      document.querySelector<PopupFrame>('.webextension-popup-browser')?.focus();
      const keyboard = Cc['@mozilla.org/text-input-processor;1'].createInstance(
        Ci.nsITextInputProcessor,
      );
      keyboard.beginInputTransactionForTests(window);
      for (const key of keys) {
        keyboard.keydown(new KeyboardEvent('', { key }));
        keyboard.keyup(new KeyboardEvent('', { key }));
      }
    }, keys);
  }
}

function inPopup(action: Action, values: unknown[]): string {
  return `((window, { document, location } = window) => (${action.toString()})(...${JSON.stringify(values)}))(
    browser.extension.getViews({ type: 'popup' })[0],
  )`;
}

function centreOf(element: Element): Point {
  element.scrollIntoView({ block: 'nearest' });
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}
