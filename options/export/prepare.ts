import { fromBase64 } from '../../src/base/bytes.ts';
import { subjectKey } from '../../src/base/cid.ts';
import type { JsonObject } from '../../src/base/json.ts';
import { pagesOf } from '../../src/base/pages.ts';
import type { VerifyOptions } from '../../src/credential/examination.ts';
import { callUntil } from '../../src/messaging/worker.ts';
import { readCollection } from '../../src/ui/hooks/collections.ts';
import type { Job } from '../../src/ui/hooks/use-job.ts';
import type { HeldInFull, Selection, Settings } from '../../src/wallet/model.ts';
import { type Cautions, leavesGuessable, noteCautions } from './cautions.ts';
import type { DataForm, Exported } from './forms.ts';
import { partsOf } from './parts.ts';

export type Form = DataForm | 'report';

export interface Order {
  selection: Selection;
  form: Form;
  evidence: boolean;
  decrypt: boolean;
  /** Puts the user's private notes in a report. No other form ever has them. */
  notes?: boolean;
  /** Leaves out the credentials whose sealed values could be guessed. */
  withoutSealed?: boolean;
}

export type Prepared = Exported & {
  order: Order;
  cautions: Cautions;
  /** How many of its credentials are about the sample's files. */
  ofSample: number;
  /** What its reader needs beside it. */
  readerNeeds: string[];
  /** There are guessable values, and something would be left without them. */
  canLeaveOutSealed: boolean;
};

export function isJson(form: Form): boolean {
  return form === 'credential' || form === 'array' || form === 'presentation';
}

export function canDecrypt(form: Form): boolean {
  return isJson(form) || form === 'report';
}

/** Builds the file without saving it. Reports the number of credentials read. */
export async function prepare({ signal, report }: Job<number>, order: Order): Promise<Prepared> {
  const { selection, form, evidence, notes } = order;
  const decrypts = order.decrypt && canDecrypt(form);
  const exposure = { decrypts, keepsOpened: decrypts || form !== 'report' };
  const cautions = { sealed: 0, inClear: 0, nonTransferable: 0, selective: 0 };
  const isLeftOut = (held: HeldInFull): boolean =>
    order.withoutSealed === true && leavesGuessable(held, exposure);
  const seen = new Set<string>();
  const call = callUntil(signal);
  const samples = await call('samples');
  const sampleFiles = samples.flatMap(({ files }) => files);
  const isOfSample = ({ verdict }: HeldInFull): boolean =>
    verdict.subjects.some((subject) => sampleFiles.includes(subjectKey(subject)));
  let ofSample = 0;
  const readerNeeds = new Set<string | undefined>();

  async function* pages(): AsyncGenerator<HeldInFull[]> {
    for (const part of partsOf(selection)) {
      const readPage = (after?: string) => call('credentialsInFull', { ...part, after });
      for await (const items of pagesOf(readPage, signal)) {
        const fresh = items.filter(({ id }) => !seen.has(id) && seen.add(id));
        for (const held of fresh) noteCautions(cautions, held, exposure);
        if (form === 'original') {
          const { exportNoteOf } = await import('../../src/credential/export.ts');
          for (const bytes of fresh.flatMap(({ copies }) => copies.slice(0, 1)))
            readerNeeds.add(exportNoteOf(bytes));
        }
        if (samples.length > 0) ofSample += fresh.filter(isOfSample).length;
        yield form === 'report' ? fresh : fresh.filter((held) => !isLeftOut(held));
        report(seen.size);
      }
    }
  }

  const keys = decrypts ? [...(await readCollection('keys', call)).values()] : [];
  const openWith = keys.map(({ key }) => fromBase64(key));
  // The forms need the verifier, which a page that only lists files does not.
  const { exportAs } = await import('./forms.ts');
  const exported =
    form === 'report'
      ? await (
          await import('../report/write.tsx')
        ).writeReport(pages(), { decrypts, isLeftOut, openWith, notes, samples, signal })
      : await exportAs(form, pages(), { evidence, openWith, verifyWith: await verifyWith(call) });
  signal.throwIfAborted();
  const othersRemain = form === 'report' || cautions.sealed < seen.size - exported.leftOut;
  const name = ofSample === seen.size ? `sample-${exported.name}` : exported.name;
  return {
    ...exported,
    name,
    order,
    cautions,
    ofSample,
    readerNeeds: [...readerNeeds].filter((note) => note !== undefined),
    canLeaveOutSealed: cautions.sealed > 0 && othersRemain,
  };
}

async function verifyWith(call: ReturnType<typeof callUntil>): Promise<VerifyOptions> {
  const settings: Partial<Settings> = Object.fromEntries(await readCollection('settings', call));
  const contexts = Array.from(
    await readCollection('contexts', call),
    ([url, { text }]) => [url, JSON.parse(text) as JsonObject] as const,
  );
  return { calendars: settings.calendars, contexts: Object.fromEntries(contexts) };
}
