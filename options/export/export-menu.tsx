import type { JSX } from 'preact';
import { useLayoutEffect, useId, useRef, useState } from 'preact/hooks';
import { t, type TextKey } from '../../src/i18n/text.ts';
import { Dialog, DialogActions } from '../../src/ui/controls/dialog.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { saveFile } from '../../src/ui/controls/save-file.ts';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import type { Selection } from '../../src/wallet/model.ts';
import { canDecrypt, type Form, isJson, type Order, prepare, type Prepared } from './prepare.ts';
import './export.css';

const FORMS: [Form, name: TextKey, about: TextKey][] = [
  ['report', 'exportReport', 'exportReportAbout'],
  ['credential', 'exportCredential', 'exportCredentialAbout'],
  ['array', 'exportArray', 'exportArrayAbout'],
  ['presentation', 'exportPresentation', 'exportPresentationAbout'],
  ['records', 'exportRecords', 'exportRecordsAbout'],
  ['original', 'exportOriginal', 'exportOriginalAbout'],
];

/** A button that opens the choice of forms. */
export function ExportMenu(props: { selection: Selection; label?: string }): JSX.Element {
  const { selection, label = t('exportOpen') } = props;
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        <Icon name="download" />
        {label}
      </button>
      {open && (
        <Dialog title={t('exportHeading')} onClose={() => setOpen(false)}>
          {(close) => <Exporting selection={selection} close={close} />}
        </Dialog>
      )}
    </>
  );
}

/** What each form reveals of a credential that can be shown claim by claim. */
const SELECTIVE: Record<Form, TextKey | undefined> = {
  report: 'exportEveryClaim',
  credential: 'exportOriginals',
  array: 'exportOriginals',
  presentation: 'exportMandatoryOnly',
  records: undefined,
  original: 'exportOriginals',
};

function warningsOf(prepared: Prepared): string[] {
  const { order, cautions, leftOut, underivable = 0, ofSample, readerNeeds } = prepared;
  const counts: [TextKey | undefined, number][] = [
    ['sampleInExport', ofSample],
    [SELECTIVE[order.form], cautions.selective - underivable],
    ['exportSealed', cautions.sealed],
    ['exportInClear', cautions.inClear],
    ['exportNonTransferable', cautions.nonTransferable],
    ['exportUnderivable', underivable],
    ['exportLeftOut', leftOut - underivable],
  ];
  return counts
    .flatMap(([key, count]) => (key && count > 0 ? t(key, { count }) : []))
    .concat(readerNeeds);
}

function Exporting({ selection, close }: { selection: Selection; close: () => void }): JSX.Element {
  const [waiting, setWaiting] = useState<Prepared>();
  const save = ({ name, file }: Prepared): void => {
    saveFile(name, file);
    close();
  };
  const job = useJob(async (handle: Job<number>, order: Order) => {
    const prepared = await prepare(handle, order);
    // Sealed values are left out only from the warnings, which the user has then seen.
    (warningsOf(prepared).length > 0 && !order.withoutSealed ? setWaiting : save)(prepared);
  });

  return (
    <>
      <ErrorNotice error={job.error} />
      <div hidden={job.busy || waiting !== undefined}>
        <OrderForm selection={selection} onSubmit={job.run} onCancel={close} />
      </div>
      {job.busy && !waiting && (
        <div class="dialog-actions">
          <Progress label={t('exportProgress', { count: job.progress ?? 0 })} onCancel={close} />
        </div>
      )}
      {waiting && (
        <Warnings
          prepared={waiting}
          onSave={save}
          onBack={() => setWaiting(undefined)}
          onLeaveOut={() => {
            setWaiting(undefined);
            job.run({ ...waiting.order, withoutSealed: true });
          }}
        />
      )}
    </>
  );
}

function OrderForm(props: {
  selection: Selection;
  onSubmit: (order: Order) => void;
  onCancel: () => void;
}): JSX.Element {
  const { selection } = props;
  const single = selection.ids?.length === 1 && !selection.keys?.length;
  const [form, setForm] = useState<Form>(single ? 'credential' : 'report');
  const [evidence, setEvidence] = useState(true);
  const [decrypt, setDecrypt] = useState(false);
  const [notes, setNotes] = useState(false);
  const id = useId();

  return (
    <form
      class="stack"
      autocomplete="off"
      onSubmit={(event) => {
        event.preventDefault();
        props.onSubmit({ selection, form, evidence, decrypt, notes });
      }}
    >
      <div class="export-forms" role="radiogroup" aria-label={t('exportForm')}>
        {FORMS.filter(([one]) => single || one !== 'credential').map(([one, name, about]) => (
          <label key={one}>
            <input
              type="radio"
              name={id}
              aria-label={t(name)}
              aria-describedby={id + one}
              checked={one === form}
              onChange={() => setForm(one)}
            />
            <strong>{t(name)}</strong>
            <span id={id + one} class="muted small">
              {t(about)}
            </span>
          </label>
        ))}
      </div>
      <label class="row" hidden={!isJson(form)}>
        <input type="checkbox" checked={evidence} onChange={() => setEvidence(!evidence)} />
        {t('exportEvidence')}
      </label>
      <label class="row" hidden={!canDecrypt(form)}>
        <input type="checkbox" checked={decrypt} onChange={() => setDecrypt(!decrypt)} />
        {t('exportDecrypt')}
      </label>
      <label class="row" hidden={form !== 'report'}>
        <input type="checkbox" checked={notes} onChange={() => setNotes(!notes)} />
        {t('noteInReport')}
      </label>
      <DialogActions onCancel={props.onCancel}>
        <button class="primary">{t('exportSave')}</button>
      </DialogActions>
    </form>
  );
}

function Warnings(props: {
  prepared: Prepared;
  onSave: (prepared: Prepared) => void;
  onLeaveOut: () => void;
  onBack: () => void;
}): JSX.Element {
  const { canLeaveOutSealed, cautions } = props.prepared;
  const safest = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => safest.current?.focus(), []);
  return (
    <>
      <div class="stack" role="alert">
        {warningsOf(props.prepared).map((warning) => (
          <Notice key={warning} tone="caution">
            {warning}
          </Notice>
        ))}
      </div>
      <div class="row wrap dialog-actions">
        <button type="button" ref={canLeaveOutSealed ? undefined : safest} onClick={props.onBack}>
          {t('exportBack')}
        </button>
        <button type="button" onClick={() => props.onSave(props.prepared)}>
          {t('exportAnyway')}
        </button>
        {canLeaveOutSealed && (
          <button type="button" class="primary" ref={safest} onClick={props.onLeaveOut}>
            {t('exportWithoutSealed', { count: cautions.sealed })}
          </button>
        )}
      </div>
    </>
  );
}
