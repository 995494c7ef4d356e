import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Publication } from '../../src/attest/publish/plan.ts';
import { t } from '../../src/i18n/text.ts';
import { Checkbox } from '../../src/ui/controls/checkbox.tsx';
import { Dialog, DialogActions } from '../../src/ui/controls/dialog.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { saveFile } from '../../src/ui/controls/save-file.ts';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import type { Selection } from '../../src/wallet/model.ts';
import { zipOf } from '../export/zip.ts';
import { type Choices, type Plan, plan } from './plan.ts';
import { WhatBecomesPublic } from './what-becomes-public.tsx';
import '../attest/attest.css';

export function PublishButton({ selection }: { selection: Selection }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        <Icon name="upload" />
        {t('publishOpen')}
      </button>
      {isOpen && (
        <Dialog title={t('publishOpen')} onClose={() => setOpen(false)}>
          {(close) => <Publishing selection={selection} close={close} />}
        </Dialog>
      )}
    </>
  );
}

function Publishing({
  selection,
  close,
}: {
  selection: Selection;
  close: () => void;
}): JSX.Element {
  const [choices, setChoices] = useState<Choices>({ others: true, sealed: false, opened: false });
  const [planned, setPlanned] = useState<{ choices: Choices; plan?: Plan; error?: unknown }>();
  // Not `useLoad`: what is saved must be what was read, even if the wallet changes meanwhile.
  useEffect(() => {
    const outdated = new AbortController();
    void plan(selection, choices, outdated.signal)
      .then(
        (plan) => ({ plan }),
        (error: unknown) => ({ error }),
      )
      .then((outcome) => outdated.signal.aborted || setPlanned({ choices, ...outcome }));
    return () => outdated.abort();
  }, [choices]);

  const saving = useJob(async ({ signal }: Job<never>, publication: Publication) => {
    const { publishedFiles } = await import('../../src/attest/publish/files.ts');
    saveFile('published.zip', await zipOf(publishedFiles(publication), signal));
    close();
  });

  const isCurrent = planned?.choices === choices;
  const current = isCurrent ? planned.plan : undefined;
  const choice = (
    name: keyof Choices,
    count = 0,
    label: string,
    hint: string,
  ): JSX.Element | false =>
    count > 0 && (
      <Checkbox
        label={label}
        hint={hint}
        checked={choices[name]}
        onChange={(isOn) => setChoices({ ...choices, [name]: isOn })}
      />
    );
  const { others = 0, sealed = 0, opened = 0 } = planned?.plan?.held ?? {};
  return (
    <div class="stack publishing">
      <p>{t('publishHint')}</p>
      {choice('others', others, t('publishOthers', { count: others }), t('publishOthersHint'))}
      {choice('sealed', sealed, t('publishSealed', { count: sealed }), t('publishSealedHint'))}
      {choice('opened', opened, t('publishOpened', { count: opened }), t('publishOpenedHint'))}
      {current && <WhatBecomesPublic {...current} />}
      {(!isCurrent || saving.busy) && <Progress label={t('publishProgress')} />}
      <ErrorNotice error={planned?.error ?? saving.error} />
      <DialogActions onCancel={close}>
        <button
          type="button"
          class="primary"
          disabled={!current?.publication.files.length || saving.busy}
          onClick={() => current && saving.run(current.publication)}
        >
          {t('publishSave')}
        </button>
      </DialogActions>
    </div>
  );
}
