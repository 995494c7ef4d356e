import type { Reading } from './report.ts';

/** What a thread that reads a large file tells its starter: bytes read, and at last the result. */
export type ThreadMessage = { read: number } | { reading: Reading } | { error: string };

export interface Thread {
  stop(): void;
}

/** Starts a thread on which the SDK reads one file. Each platform has its own. */
export type StartThread = (
  type: string,
  file: Blob,
  onMessage: (message: ThreadMessage) => void,
) => Thread;

export interface Watch {
  /** Told the length of each part of the file as it is read. */
  onRead?: (length: number) => void;
  /** A cancelled reading throws the signal's own reason. */
  signal?: AbortSignal;
}
