// node scripts/test.js [--no-skips] [suite...]: runs the tests on what is already built.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';

const SUITES = ['unit', 'conformance', 'browser', 'install'];
// Installing needs the npm registry, so that suite runs only when named.
const USUAL = SUITES.filter((suite) => suite !== 'install');
const MOST_BROWSERS = 4;
const MINUTES_PER_FILE = 10;

const { values, positionals } = parseArgs({
  options: { 'no-skips': { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((suite) => !SUITES.includes(suite));
if (unknown) {
  console.error(`There is no suite "${unknown}". Choose from: ${SUITES.join(', ')}.`);
  process.exit(2);
}

const files = (positionals.length > 0 ? positionals : USUAL).flatMap((suite) =>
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
  { stdio: 'inherit' },
);
process.exitCode = status ?? 1;
