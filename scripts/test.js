// node scripts/test.js [--all] [--no-skips] [suite...]: runs the tests on what is already built.
// With no suite named, it runs the quick ones, in Chromium alone.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';

const QUICK = ['unit', 'conformance', 'browser'];
const SUITES = [...QUICK, 'extended', 'install'];
const MOST_BROWSERS = 4;
const MINUTES_PER_FILE = 10;

const { values, positionals } = parseArgs({
  options: { all: { type: 'boolean' }, 'no-skips': { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((suite) => !SUITES.includes(suite));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${SUITES.join(', ')}.`);
  process.exit(2);
}

const named = values.all ? SUITES : positionals;
const isQuick = named.length === 0;
const files = (isQuick ? QUICK : named).flatMap((suite) =>
  readdirSync(`test/${suite}`)
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `test/${suite}/${name}`),
);
const reporter = (name, to) => [`--test-reporter=${name}`, `--test-reporter-destination=${to}`];
const { status } = spawnSync(
  process.execPath,
  [
    '--import=tsx',
    '--test',
    `--test-concurrency=${Math.min(availableParallelism(), MOST_BROWSERS)}`,
    `--test-timeout=${MINUTES_PER_FILE * 60_000}`,
    ...reporter('spec', 'stdout'),
    ...(values['no-skips'] ? reporter('./scripts/refuse-skips.js', 'stderr') : []),
    ...files,
  ],
  { stdio: 'inherit', env: { ...process.env, ...(isQuick && { TEST_WITHOUT_FIREFOX: '1' }) } },
);
process.exitCode = status ?? 1;
