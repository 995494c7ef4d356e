// What a user does on a page, by the names that they see. The demo's walk takes the same steps.
import { find, reveal } from '../../src/demo/automation/page.ts';

export * from '../../src/demo/automation/page.ts';

/** Replaces a field's text by typing. */
export async function fill(page, name, text, options) {
  await reveal(page);
  const field = await find(page, name, { ...options, usable: true });
  await field.evaluate((input) => (input.focus(), input.select()));
  await (text === '' ? field.press('Backspace') : field.type(text));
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
