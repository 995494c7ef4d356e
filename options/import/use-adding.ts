import { useEffect, useRef, useState } from 'preact/hooks';
import {
  type FoundOpenIdLink,
  openIdDestination,
  pageBehind,
} from '../../src/capture/openid-links.ts';
import { uniqueBy } from '../../src/capture/page.ts';
import { readLink } from '../../src/credential/input/openid-link.ts';
import type { AddingProgress } from '../../src/import/add-files.ts';
import {
  type AddedFile,
  awaitsCheck,
  fromFiles,
  fromLink,
  fromText,
  type Link,
} from '../../src/import/added-file.ts';
import { createProvider } from '../../src/ui/hooks/create-provider.tsx';
import { useLockState } from '../../src/ui/hooks/lock-state.ts';
import { useSaving } from '../../src/ui/saving/use-saving.ts';
import { go } from '../router.ts';

/** Drawing every chunk's progress would take longer than hashing it. */
const REDRAW_MS = 200;

type Given = File[] | string;

interface Shown {
  files: AddedFile[];
  /** Files that were checked before. They stay while only credentials follow, which may match them. */
  earlier: AddedFile[];
  /** Waiting for the user's click. */
  links: Link[];
  openIdLinks: FoundOpenIdLink[];
}

const NOTHING: Shown = { files: [], earlier: [], links: [], openIdLinks: [] };

/** The files that were added last, and what came of them. One addition runs at a time. */
export const [AddingProvider, useAdding] = createProvider(() => {
  const saving = useSaving();
  const [shown, setShown] = useState(NOTHING);
  const [missed, setMissed] = useState(false);
  const latest = useRef<AddingProgress | undefined>(undefined);
  const [, redraw] = useState({});
  const update = (change: (before: Shown) => Partial<Shown>): void =>
    setShown((before) => ({ ...before, ...change(before) }));

  useEffect(() => {
    if (!saving.running) return;
    const timer = setInterval(() => redraw({}), REDRAW_MS);
    return () => clearInterval(timer);
  }, [saving.running]);

  // Locking ends a check and clears the results. A save, or what is added while locked, waits instead.
  const { state } = useLockState();
  const wasOpen = useRef(false);
  useEffect(() => {
    const isSaving = saving.running && latest.current?.stage === 'saving';
    if (state === 'locked' && wasOpen.current && !isSaving) {
      saving.cancel();
      setShown(NOTHING);
    }
    wasOpen.current = state !== undefined && state !== 'locked';
  }, [state]);

  async function run(files: Promise<AddedFile[]> | AddedFile[], links: Link[]): Promise<void> {
    setMissed(saving.running);
    if (saving.running) return;
    update((before) => ({ files: [], earlier: checkedIn(before), links, openIdLinks: [] }));
    const onProgress = (progress: AddingProgress): void => void (latest.current = progress);
    let openIdLinks: FoundOpenIdLink[] = [];
    let hasOtherLinks = false;
    let foundOn: string | undefined;
    function onLink(url: string): void {
      const found = readLink(url);
      if (!found) {
        hasOtherLinks = true;
        return update(({ links }) => ({
          links: [...links.filter((link) => link.url !== url), { url }],
        }));
      }
      openIdLinks = uniqueBy([...openIdLinks, { ...found, foundOn }], ({ link }) => link);
      update(() => ({ openIdLinks }));
    }
    onProgress({ stage: 'saving', share: 0, pieces: 0 });

    await saving.start(async function* (signal) {
      const added = await files;
      // What a download holds is its server's word, and not the user's.
      const downloads = added.flatMap(({ link }) => link?.url ?? []);
      if (downloads.length > 0) foundOn = pageBehind(downloads);
      update(() => ({ files: added }));
      const { addFiles } = await import('../../src/import/add-files.ts');
      yield* addFiles(added, { signal, onProgress, onLink });
      const [only, ...more] = openIdLinks;
      if (only && more.length === 0 && !hasOtherLinks && isAllThatWasGiven(added))
        go(openIdDestination(only));
    });
  }

  async function filesOf(given: Given | Promise<Given>): Promise<AddedFile[]> {
    const taken = await given;
    if (typeof taken === 'string') return [fromText(taken)];
    // One file, given while a page's file is on offer, is that file as the user saved it.
    const claimedCids = taken.length === 1 ? shown.links[0]?.claimedCids : undefined;
    return fromFiles(taken).map((file) => ({ ...file, claimedCids }));
  }

  return {
    saving,
    progress: saving.running ? latest.current : undefined,
    /** Something was dropped or pasted while an addition ran. */
    missed,
    links: shown.links,
    openIdLinks: shown.openIdLinks,
    checked: checkedIn(shown),
    /** Those that held credentials, and were not checked. */
    others: shown.files.filter(({ isChecked, isText }) => isChecked === false && !isText),
    unchecked: saving.running ? 0 : shown.files.filter(awaitsCheck).length,
    add: (given: Given | Promise<Given>): void => void run(filesOf(given), []),
    /** Shows a page's file in place of the last result. */
    offer: (link: Link): void => {
      if (saving.running) return update(() => ({ links: [link] }));
      saving.clear();
      setShown({ ...NOTHING, links: [link] });
    },
    /** The link stays on offer unless it arrives. */
    download: async (link: Link): Promise<void> => {
      const file = fromLink(link);
      await run([file], shown.links);
      if (file.examined) update(({ links }) => ({ links: links.filter((one) => one !== link) }));
    },
    clear: (): void => {
      saving.clear();
      setMissed(false);
      setShown(NOTHING);
    },
  };
});

/** Whether a link was the point of adding these, so that there is no other result to look at. */
function isAllThatWasGiven([file, ...more]: AddedFile[]): boolean {
  return more.length === 0 && file?.held === 0 && file.rejected === 0 && !file.link;
}

function checkedIn({ files, earlier }: Shown): AddedFile[] {
  const checked = files.filter(({ isChecked }) => isChecked);
  return checked.length > 0 ? checked : earlier;
}
