import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

export const LICENCES_FILE = 'THIRD-PARTY-LICENSES.txt';

/** The licence of each package that has code in these results of esbuild, as one text. */
export async function licencesOf(results) {
  const folders = results
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap(
      (path) => /^(?:\(disabled\):)?(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
    );
  const notices = await Promise.all([...new Set(folders)].sort().map(noticeOf));
  return notices.join(`\n${'='.repeat(80)}\n\n`);
}

async function noticeOf(folder) {
  const read = (name) => readFile(join(folder, name), 'utf8');
  const { name, version, license } = JSON.parse(await read('package.json'));
  const files = (await readdir(folder)).filter((file) =>
    /^(licen[cs]e|copying|notice)/i.test(file),
  );
  if (!license && files.length === 0) throw new Error(`${name} names no licence.`);
  const texts = await Promise.all(files.sort().map(read));
  return [`${name} ${version}${license ? ` (${license})` : ''}\n`, ...texts].join('\n');
}
