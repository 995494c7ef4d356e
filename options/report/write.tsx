import { type ComponentChild, render } from 'preact';
import { batchesOf } from '../../src/base/batches.ts';
import { toBase64 } from '../../src/base/bytes.ts';
import { nextTask } from '../../src/base/next-task.ts';
import { t, textLanguage } from '../../src/i18n/text.ts';
import { callUntil } from '../../src/messaging/worker.ts';
import { readCollection } from '../../src/ui/hooks/collections.ts';
import type { FileSummary, HeldInFull, Sample } from '../../src/wallet/model.ts';
import { type Exportable, exportAs, type Exported, nothingToExport } from '../export/forms.ts';
import { ChapterHead, EntryView } from './chapter.tsx';
import { Findings } from './findings.tsx';
import { Closing, Method, Opening } from './frame.tsx';
import { type Entry, keysOf, type Legend, outline, toEntry, withoutId } from './outline.ts';
import { STYLE } from './style.ts';

const MAX_ATTACHED_BYTES = 16 * 1024 * 1024;
const BATCH = 200;
/** Whatever a later fault let into the page, a browser would run none of it and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

interface Options {
  /** Whether values that were encrypted are shown, and attached in clear. */
  decrypts: boolean;
  /** Such a credential is listed, so that no earlier value passes for the latest, but not carried. */
  isLeftOut: (held: HeldInFull) => boolean;
  openWith: Uint8Array[];
  /** Whether the user's private notes go in. */
  notes?: boolean;
  samples: Sample[];
  signal: AbortSignal;
}

/** Drawn as nodes and serialised by the browser, so that no text can become markup. */
function toHtml(content: ComponentChild): Blob {
  const holder = document.createElement('div');
  render(content, holder);
  return new Blob([holder.getHTML()]);
}

export async function writeReport(
  pages: AsyncIterable<HeldInFull[]>,
  { decrypts, isLeftOut, openWith, notes, samples, signal }: Options,
): Promise<Exported> {
  const entries: Entry[] = [];
  const attached: Exportable[] = [];
  let room = MAX_ATTACHED_BYTES;
  for await (const page of pages) {
    for (const held of page) {
      const entry = toEntry(held, decrypts);
      entries.push(isLeftOut(held) ? withoutId(entry) : entry);
      if (isLeftOut(held) || (held.details.encryption === 'opened' && !decrypts)) continue;
      // A report is made to be passed on, and an original lets its reader pose as the holder.
      if (held.details.isSelective) continue;
      const size = held.copies[0]?.length ?? 0;
      if (size > room) continue;
      attached.push(held);
      room -= size;
    }
  }
  if (entries.length === 0) throw nothingToExport();

  const call = callUntil(signal);
  const files = new Map<string, FileSummary>();
  for (const keys of batchesOf([...new Set(entries.flatMap(keysOf))], BATCH)) {
    for (const file of await call('describeFiles', { keys })) files.set(file.key, file);
  }
  const signers = await readCollection('signers', call);
  const chapters = outline(entries, [...files.values()], signers);
  const ids = new Set(chapters.flatMap((chapter) => chapter.entries.map(({ id }) => id)));
  const firstKeys = [...files.values()].flatMap(({ keys }) => keys.slice(0, 1));
  const annotations = notes ? await call('annotations', { keys: firstKeys }) : [];
  const legend: Legend = {
    signers,
    numbers: new Map([...ids].map((id, at) => [id, at + 1])),
    notes: new Map(annotations.map(([key, { note }]) => [key, note])),
    ofSample: new Set(samples.flatMap((sample) => [...sample.files, ...sample.signers])),
  };
  const hasSample = [...files.keys()].some((key) => legend.ofSample.has(key));

  const body = [toHtml(<Opening entries={entries} hasSample={hasSample} />)];
  for (const batch of batchesOf(chapters, BATCH)) {
    body.push(toHtml(batch.map((chapter) => <Findings chapter={chapter} legend={legend} />)));
    await pause(signal);
  }
  for (const chapter of chapters) {
    body.push(toHtml(<ChapterHead chapter={chapter} legend={legend} />));
    for (const batch of batchesOf(chapter.entries, BATCH)) {
      body.push(toHtml(batch.map((entry) => <EntryView entry={entry} legend={legend} />)));
      await pause(signal);
    }
  }
  const attachment = await attach(attached, openWith);
  body.push(
    toHtml(<Method />),
    toHtml(<Closing entries={entries} legend={legend} attachment={attachment} />),
  );

  const head = toHtml(
    <>
      <meta charset="utf-8" />
      <meta http-equiv="Content-Security-Policy" content={POLICY} />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{t('reportTitle')}</title>
    </>,
  );
  const page = [
    ...[`<!doctype html>\n<html lang="${textLanguage()}"><head>`, head],
    ...[`<style>${STYLE}</style></head><body><main>`, ...body, '</main></body></html>\n'],
  ];
  return { name: 'report.html', file: new Blob(page, { type: 'text/html' }), leftOut: 0 };
}

async function attach(
  credentials: Exportable[],
  openWith: Uint8Array[],
): Promise<{ url: string; count: number } | undefined> {
  if (credentials.length === 0) return undefined;
  const { file, leftOut } = await exportAs('array', [credentials], { evidence: true, openWith });
  const url = `data:application/json;base64,${toBase64(new Uint8Array(await file.arrayBuffer()))}`;
  return { url, count: credentials.length - leftOut };
}

async function pause(signal: AbortSignal): Promise<void> {
  await nextTask();
  signal.throwIfAborted();
}
