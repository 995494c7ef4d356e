import { useState } from 'preact/hooks';
import { messageOf } from '../../src/base/errors.ts';
import { listMedia, type PageMedia } from '../../src/capture/media.ts';
import type { Found, ScannedPage } from '../../src/capture/page.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { ask } from '../../src/messaging/worker.ts';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';

export interface CheckedMedia extends Pick<PageMedia, 'url' | 'name'> {
  pieces: Found<Piece>[];
  /** Why it could not be read. */
  failure?: string;
}

export interface MediaCheck {
  /** What has not been fetched yet. */
  unchecked: PageMedia[];
  checked: CheckedMedia[];
  /** All the evidence that has turned up. */
  found: Found<Piece>[];
  busy: boolean;
  /** From 0 to 1. */
  progress?: number;
  error?: unknown;
  /** Call it in a click's handler: it asks for access to any other host among these. */
  start: (media: PageMedia[]) => void;
  cancel: () => void;
}

/** The page's pictures and videos. None is fetched, and no reader is loaded, before `start`. */
export function useMediaCheck(page: ScannedPage): MediaCheck {
  const { data: listed = [] } = useLoad(() => listMedia(page.frames), [page]);
  const [checked, setChecked] = useState<CheckedMedia[]>([]);

  const checking = useJob(async ({ signal, report }: Job<number>, media: PageMedia[]) => {
    const origins = otherOriginsOf(media);
    if (origins.length > 0) await requireHostAccess(origins);
    try {
      const { evidenceInMedia } = await import('../../src/capture/media-evidence.ts');
      for (const [index, one] of media.entries()) {
        report(index / media.length);
        const outcome = await evidenceInMedia(one, signal).then(
          (pieces) => ({ pieces }),
          (error: unknown) => ({ pieces: [], failure: messageOf(error) }),
        );
        signal.throwIfAborted();
        setChecked((before) => [...before, { url: one.url, name: one.name, ...outcome }]);
      }
    } finally {
      // The browser keeps its permissions in clear. A locked wallet cannot tell which it still needs.
      for (const address of origins) await ask('releaseHost', { address }).catch(() => undefined);
    }
  });

  const done = new Set(checked.map(({ url }) => url));
  return {
    ...checking,
    unchecked: listed.filter(({ url }) => !done.has(url)),
    checked,
    found: checked.flatMap(({ pieces }) => pieces),
    start: checking.run,
  };
}

export function otherOriginsOf(media: PageMedia[]): string[] {
  return [...new Set(media.flatMap(({ url, through }) => (through ? [] : new URL(url).origin)))];
}
