import type { Batch } from './contents.ts';

const PART_CHARACTERS = 8 * 1024 * 1024;

type Entry = Extract<Batch, { table: 'evidence' }>['rows'][number][1];

export interface Part {
  part: Batch;
  /** It adds to an entry that the part before it began. */
  continues: boolean;
}

/** Cuts a batch into parts that each fit a message. An old backup's entries can be of any size. */
export function* partsOf(batch: Batch): Generator<Part> {
  if (batch.table !== 'evidence') {
    yield { part: batch, continues: false };
    return;
  }
  const { table } = batch;
  let rows: typeof batch.rows = [];
  for (const [id, entry] of batch.rows) {
    if (JSON.stringify(entry).length <= PART_CHARACTERS) {
      rows.push([id, entry]);
      continue;
    }
    if (rows.length > 0) yield { part: { table, rows }, continues: false };
    rows = [];
    for (const [index, piece] of piecesOf(entry).entries())
      yield { part: { table, rows: [[id, piece]] }, continues: index > 0 };
  }
  if (rows.length > 0) yield { part: { table, rows }, continues: false };
}

/** Answers go first, since they decide what the copies prove and so which of them are kept. */
function piecesOf({ copies, captures, answers = [], batch = [] }: Entry): Entry[] {
  // The wallet knows an entry by its copies, so every piece needs one.
  const shortest = [copies.reduce((a, b) => (b.length < a.length ? b : a))];
  const answering = runsOf(answers).map((run) => ({
    copies: shortest,
    captures: [],
    answers: run,
  }));
  return [
    ...answering,
    ...runsOf(copies).map((run) => ({ copies: run, captures: [] })),
    // Once more, in case one that only a later copy needs was crowded out.
    ...answering,
    ...runsOf(captures).map((run) => ({ copies: shortest, captures: run })),
    ...runsOf(batch).map((run) => ({ copies: shortest, captures: [], batch: run })),
  ];
}

function runsOf<Item>(items: Item[]): Item[][] {
  const runs: Item[][] = [];
  let size = Infinity;
  for (const item of items) {
    const { length } = JSON.stringify(item);
    size += length;
    if (size > PART_CHARACTERS) {
      runs.push([]);
      size = length;
    }
    runs.at(-1)?.push(item);
  }
  return runs;
}
