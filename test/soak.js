// npm run soak [-- --rounds 200 --seed 7 --disks 20]: the crash and full-disk tests, many times over.
import { parseArgs } from 'node:util';
import { surviveCrashes } from './support/crashes.js';
import { mayMount, surviveFullDisk } from './support/full-disk.js';

const { values } = parseArgs({
  options: {
    rounds: { type: 'string', default: '200' },
    seed: { type: 'string', default: `${Date.now()}` },
    disks: { type: 'string', default: '20' },
  },
});
const disks = Number(values.disks);
if (disks > 0 && !mayMount()) {
  console.error('This machine does not let the tests mount a disk to fill. Add --disks 0.');
  process.exit(2);
}

console.log(`Seed ${values.seed}`);
for await (const outcome of surviveCrashes({ rounds: Number(values.rounds), seed: values.seed })) {
  const { round, errand, isLost, moment, reported, held } = outcome;
  const loss = isLost ? ', and deleted the databases' : '';
  console.log(
    `${round + 1}. Killed ${moment} of ${errand}${loss}: ${reported} reported, ${held} held in all`,
  );
}

for (const [title, runs, options] of [
  ['Chromium', disks, {}],
  ['Chromium, unforeseen', disks / 2, { unforeseen: true }],
  ['Firefox', disks / 4, { browser: 'firefox' }],
]) {
  for (let run = 0; run < runs; run++) {
    const outcome = await surviveFullDisk(options);
    console.log(`${run + 1}. Full disk (${title}): ${JSON.stringify(outcome)}`);
  }
}
console.log('Nothing that was reported as saved was lost.');
