// npm run fuzz [-- name...]: every property test, or those named, for longer and with a new seed.
// FUZZ_SEED repeats a run, and FUZZ_SCALE multiplies its length.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';

const { FUZZ_SEED = String(randomInt(2 ** 31)), FUZZ_SCALE = '50' } = process.env;

const named = process.argv.slice(2);
const files = readdirSync('test/unit')
  .filter((file) => named.length === 0 || named.includes(file.split('.')[0]))
  .map((file) => `test/unit/${file}`)
  .filter((path) => readFileSync(path, 'utf8').includes('checkProperty('));
if (files.length === 0) throw new Error(`No property test is named ${named.join(' or ')}.`);

console.log(`FUZZ_SEED=${FUZZ_SEED} FUZZ_SCALE=${FUZZ_SCALE}`);
const { status } = spawnSync(
  process.execPath,
  ['--import', 'tsx', '--test', '--test-reporter=spec', ...files],
  { stdio: 'inherit', env: { ...process.env, FUZZ_SEED, FUZZ_SCALE } },
);
process.exitCode = status ?? 1;
