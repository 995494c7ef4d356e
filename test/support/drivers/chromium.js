// What tests do in Chromium beyond the demo's walk.
import { until } from '../page.js';

export { LOOPBACK_ONLY } from '../../../src/demo/automation/chromium.ts';

export async function probeChromium({ browser, origin }, { onError }) {
  const targets = (path) =>
    browser.targets().filter((target) => target.url().startsWith(`${origin}/${path}`));

  const watched = new WeakSet();
  const worker = async () => {
    const running = await until(() => targets('background/')[0]?.worker(), 'the worker');
    if (!watched.has(running)) {
      watched.add(running);
      running.client.on('Runtime.exceptionThrown', ({ exceptionDetails: { exception, text } }) => {
        const message = exception?.description ?? text;
        // Chromium refuses every call of its own that is under way when it quits.
        if (!message.includes('The browser is shutting down'))
          onError(new Error(`In the worker: ${message}`));
      });
    }
    return running;
  };
  await until(
    async () => (await worker()).evaluate(() => self.serviceWorker.state === 'activated'),
    'the worker to start',
  );

  return {
    worker,

    async stopWorker() {
      const [target] = targets('background/');
      if (!target) return;
      await evaluateIn(target, 'self.isOld = true');
      // A worker that is woken at once may come back under the same target, whose session has ended.
      const running = await target.worker();
      const wasDetached = running.client.detached;
      await running.close().catch((error) => {
        if (!wasDetached) throw error;
      });
      const isGone = () => !browser.targets().includes(target);
      if (await until(isGone, 'the worker to stop', { timeout: 10_000 }).catch(() => false)) return;
      if (await evaluateIn(target, 'self.isOld')) throw new Error('The worker did not stop.');
    },
  };
}

/** In a session of its own, which also starts a worker that waits for a debugger. */
async function evaluateIn(target, expression) {
  const session = await target.createCDPSession();
  await session.send('Runtime.runIfWaitingForDebugger');
  const { result } = await session.send('Runtime.evaluate', { expression });
  await session.detach();
  return result.value;
}
