/** Esplora allows five requests a second after a burst of ten. The margin is for uneven delivery. */
const INTERVAL_MS = 250;
const BURST = 8;
const BURST_MS = (BURST - 1) * INTERVAL_MS;

/** In `performance.now()`'s terms, which setting the computer's clock does not move. */
interface Schedule {
  /** When the host's whole burst is available again. */
  restedAt: number;
  /** Until then, a request is turned away instead of being kept waiting. */
  closedUntil: number;
}

/** Spaces the requests to each host: a token bucket, kept as the time at which it is full. */
export class Pacer {
  readonly #schedules = new Map<string, Schedule>();

  /**
   * Waits until the host may be asked, and gives 0. If the host is closed, gives the milliseconds
   * until it opens instead. A cancelled wait throws the signal's reason, and uses up no turn.
   */
  async waitForTurn(host: string, signal?: AbortSignal): Promise<number> {
    for (;;) {
      signal?.throwIfAborted();
      const now = performance.now();
      const schedule = this.#scheduleOf(host);
      if (schedule.closedUntil > now) return schedule.closedUntil - now;
      const waitMs = schedule.restedAt - BURST_MS - now;
      if (waitMs <= 0) {
        schedule.restedAt = Math.max(schedule.restedAt, now) + INTERVAL_MS;
        return 0;
      }
      await sleep(waitMs, signal);
    }
  }

  /** Keeps every request to the host waiting for this long. They then go on without a burst. */
  pause(host: string, ms: number): void {
    const schedule = this.#scheduleOf(host);
    schedule.restedAt = Math.max(schedule.restedAt, performance.now() + ms + BURST_MS);
  }

  /** Turns every request to the host away for this long. */
  close(host: string, ms: number): void {
    const schedule = this.#scheduleOf(host);
    schedule.closedUntil = Math.max(schedule.closedUntil, performance.now() + ms);
  }

  #scheduleOf(host: string): Schedule {
    let schedule = this.#schedules.get(host);
    if (!schedule) {
      this.#forgetRested();
      this.#schedules.set(host, (schedule = { restedAt: 0, closedUntil: 0 }));
    }
    return schedule;
  }

  #forgetRested(): void {
    for (const [host, { restedAt, closedUntil }] of this.#schedules) {
      if (Math.max(restedAt, closedUntil) < performance.now()) this.#schedules.delete(host);
    }
  }
}

/** Ends early if the signal is aborted. */
function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, Math.ceil(ms));
    signal?.addEventListener('abort', wake);
    function wake(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    }
  });
}
