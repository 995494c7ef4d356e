// What tests do in Firefox beyond the demo's walk.
/* global Ci, Services, WebExtensionPolicy -- in the browser window */
import { findBrowser } from '../../../src/cli/open/find-browser.ts';
import { browserWindowOf } from '../../../src/demo/automation/firefox-window.ts';
import { geckoIdOf } from '../../../src/demo/automation/firefox.ts';

export { FIREFOX_OFFLINE, gotoExtensionPage } from '../../../src/demo/automation/firefox.ts';

/** Options for a test that cannot run without Firefox. */
export const needsFirefox = {
  get skip() {
    if (process.env.TEST_WITHOUT_FIREFOX) return 'Firefox is tested with --all';
    try {
      return !findBrowser('firefox');
    } catch (error) {
      return error.message;
    }
  },
};

export async function probeFirefox({ browser, origin }, { extension, onError }) {
  const id = await geckoIdOf(extension);
  const inBrowserWindow = browserWindowOf(browser);
  return {
    inBrowserWindow,

    stopWorker: () =>
      inBrowserWindow(
        (id) =>
          WebExtensionPolicy.getByID(id).extension.terminateBackground({
            disableResetIdleForTest: true,
          }),
        id,
      ),

    // Firefox reports an extension's errors only to its own console.
    async collectErrors() {
      const errors = await inBrowserWindow(
        (origin) =>
          Services.console
            .getMessageArray()
            .filter(
              (entry) =>
                entry instanceof Ci.nsIScriptError &&
                entry.flags === entry.errorFlag &&
                entry.sourceName.startsWith(origin),
            )
            .map((entry) => entry.message),
        origin,
      );
      // Firefox also logs each call that was under way when its page went away, which is no fault.
      for (const message of errors) {
        if (!/after context unloaded|while context is inactive/.test(message))
          onError(new Error(message));
      }
    },
  };
}
