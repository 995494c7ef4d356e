// npm run build [-- chromium|firefox|node|demo|types ...], and with --watch, npm run dev.
import { watch } from 'node:fs';
import { parseArgs } from 'node:util';
import { buildTargets, TARGETS } from './build/index.js';

const SOURCES = ['_locales', 'background', 'icons', 'options', 'popup', 'src', 'manifest.json'];

const { values, positionals } = parseArgs({
  options: { watch: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((target) => !TARGETS.includes(target));
if (unknown) {
  console.error(`There is no target "${unknown}". Choose from: ${TARGETS.join(', ')}.`);
  process.exit(2);
}
const targets =
  positionals.length > 0
    ? positionals
    : TARGETS.filter((target) => !values.watch || target !== 'types');

// Reports go to standard error, because `npm pack --json` runs the build too.
async function run() {
  const start = performance.now();
  try {
    await buildTargets(targets, { sourcemap: values.watch });
    console.error(`Built ${targets.join(', ')} in ${Math.round(performance.now() - start)} ms.`);
  } catch (error) {
    // esbuild has already printed its own errors.
    console.error(error.errors ? 'The build failed.' : error.message);
    process.exitCode = 1;
  }
}

let building = run();
if (values.watch) {
  let timer;
  for (const source of SOURCES) {
    watch(source, { recursive: true }, () => {
      clearTimeout(timer);
      timer = setTimeout(() => (building = building.then(run)), 100);
    });
  }
}
