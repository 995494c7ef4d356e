// Firefox's own window owns the toolbar, the popup's panel and the menus.
import type { Browser } from 'puppeteer-core';

/** Runs a function there, with the browser's privileges. Values and result travel as JSON. */
export type InBrowserWindow = <Values extends unknown[], Result>(
  action: (...values: Values) => Result,
  ...values: Values
) => Promise<Awaited<Result>>;

/** The members of WebDriver BiDi's replies that are read here. */
interface Replies {
  'browsingContext.getTree': { contexts: { context: string; url: string }[] };
  'browsingContext.navigate': unknown;
  'script.evaluate': { result: { value: string } } | { exceptionDetails: { text: string } };
}

interface Connection {
  send(method: string, parameters: object): Promise<{ result: unknown }>;
}

/** Puppeteer has no public way to send a BiDi command, and no method for these. */
export async function sendBidi<Method extends keyof Replies>(
  browser: Browser,
  method: Method,
  parameters: object,
): Promise<Replies[Method]> {
  const { connection } = browser as unknown as { connection: Connection };
  return (await connection.send(method, parameters)).result as Replies[Method];
}

export function browserWindowOf(browser: Browser): InBrowserWindow {
  return async (action, ...values): Promise<never> => {
    const tree = await sendBidi(browser, 'browsingContext.getTree', { 'moz:scope': 'chrome' });
    const call = `(${action.toString()})(...${JSON.stringify(values)})`;
    const reply = await sendBidi(browser, 'script.evaluate', {
      expression: `(async () => JSON.stringify(await ${call} ?? null))()`,
      target: { context: tree.contexts[0]?.context },
      awaitPromise: true,
    });
    if ('exceptionDetails' in reply) throw new Error(reply.exceptionDetails.text);
    return JSON.parse(reply.result.value) as never;
  };
}
