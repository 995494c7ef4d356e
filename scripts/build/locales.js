import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** Merges a language's flat per-area files into the content of a WebExtension messages.json. */
export async function mergeMessages(folder) {
  const messages = {};
  const definedIn = new Map();
  for (const file of (await readdir(folder)).filter((name) => name.endsWith('.json')).sort()) {
    const path = join(folder, file);
    const source = await readFile(path, 'utf8');
    const texts = JSON.parse(source);
    // JSON.parse hides a key that one file repeats, so the keys are taken from its lines.
    for (const [, key] of source.matchAll(/(?:^|\{)\s*"([^"]*)"\s*:/gm)) {
      if (!/^\w+$/.test(key)) throw new Error(`${path}: browsers refuse the key "${key}".`);
      // Browsers ignore a key's case.
      const other = definedIn.get(key.toLowerCase());
      if (other) throw new Error(`${path}: "${key}" is already defined in ${other}.`);
      definedIn.set(key.toLowerCase(), path);
      messages[key] = { message: texts[key].split('$').join('$$') };
    }
  }
  // Firefox logs an error for each message that is asked for and missing.
  for (const [key, message] of Object.entries(messages)) {
    if (key.endsWith('_other')) messages[key.replace(/_other$/, '_one')] ??= message;
  }
  return messages;
}
