// This build against the last release, taking turns in Chromium: import, and the popup's first list.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { archiveProject, asJsonArray } from '../support/archive-project.js';
import { launch } from '../support/browser.js';
import { median, round, timeImport, timePopup } from './timing.js';

const RELEASE = '51109e5';
const TURNS = 3;

export async function run({ small }) {
  const count = small ? 1000 : 20_000;
  const builds = {
    release: { extension: buildRelease(), door: 'Import credentials' },
    current: {},
  };
  const table = {};
  for (const [shape, perFile] of Object.entries({ 'twenty to a file': 20, 'one to a file': 1 })) {
    const project = [...asJsonArray(archiveProject(count, perFile))].join('');
    const results = { release: [], current: [] };
    for (let turn = 0; turn < TURNS; turn++) {
      for (const [name, build] of Object.entries(builds))
        results[name].push(await measure(build, project, count));
    }
    const [release, current] = Object.values(results).map((turns) => ({
      rate: count / median(turns.map(({ seconds }) => seconds)),
      open: median(turns.map(({ open }) => open)),
    }));
    const rows = {
      'import, per second': Math.round(current.rate),
      '  rate against the release (0.85 at least)': round(current.rate / release.rate),
      'popup to first list, ms': Math.round(current.open),
      '  time against the release (1.1 at most)': round(current.open / release.open),
    };
    for (const [name, value] of Object.entries(rows)) (table[name] ??= {})[shape] = value;
  }
  console.table(table);
}

async function measure({ extension, door }, project, count) {
  const wallet = await launch({ browser: 'chromium', extension });
  try {
    const path = await wallet.file('project.json', project);
    return { seconds: await timeImport(wallet, path, count, door), ...(await timePopup(wallet)) };
  } finally {
    await wallet.close();
  }
}

/** From git's history, with the packages that are installed here. It is built once. */
function buildRelease() {
  const cwd = resolve('.cache', `release-${RELEASE}`);
  const extension = resolve(cwd, 'dist/chromium');
  if (existsSync(resolve(extension, 'manifest.json'))) return extension;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  const input = execFileSync('git', ['archive', RELEASE], { maxBuffer: Infinity });
  execFileSync('tar', ['-x'], { cwd, input });
  symlinkSync(resolve('node_modules'), resolve(cwd, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['scripts/build.js', 'chromium'], { cwd });
  return extension;
}
