import { once } from 'node:events';
import { CodedError } from '../base/errors.ts';
import { revealInvisible } from '../base/invisible.ts';

/** What a command's module exports. */
export interface Command {
  /** Printed for `--help`. */
  help: string;
  /** Resolves to the exit code. For a wrong call it throws `UsageError`, or what `parseArgs` does. */
  run(args: string[]): Promise<number>;
}

export class UsageError extends CodedError<'usage'> {
  constructor(message: string) {
    super('usage', message);
  }
}

/** Text from outside, on one line, with nothing that a terminal would obey or hide. */
export function safe(text: string): string {
  return revealInvisible(text).replace(/\r?\n/g, '⏎').replaceAll('\t', ' ');
}

/** Says on standard error what went wrong, where the command goes on all the same. */
export function warn(message: string): void {
  console.error(`attestation-wallet: ${safe(message)}`);
}

/** Prints a line, and waits for a slow reader rather than queue output in memory. */
export async function print(line: string): Promise<void> {
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, 'drain');
}
