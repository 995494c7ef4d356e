import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Draft } from '../../src/attest/draft.ts';
import type { Relation } from '../../src/attest/relations.ts';
import { messageOf } from '../../src/base/errors.ts';
import { revealInvisible } from '../../src/base/invisible.ts';
import { t } from '../../src/i18n/text.ts';
import { jobIdFor } from '../../src/messaging/job.ts';
import { callUntil } from '../../src/messaging/worker.ts';
import { Checkbox } from '../../src/ui/controls/checkbox.tsx';
import { DialogActions } from '../../src/ui/controls/dialog.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { SignerChip } from '../../src/ui/evidence/signer-chip.tsx';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import type { Attested } from '../../src/wallet/attest.ts';
import type { OwnKey } from '../../src/wallet/signing-keys.ts';
import type { Stamped } from '../../src/wallet/timestamps.ts';
import { ProtectionAdvice } from '../signing-keys/protection-advice.tsx';
import { inUse, useOwnKeys } from '../signing-keys/use-own-keys.ts';
import { StampOutcome } from '../timestamps/stamp-button.tsx';
import { giveBack, useTimestampSettings, whatCalendarsLearn } from '../timestamps/stamp.ts';
import { SaveSealingKeys } from './sealing-keys.tsx';
import './attest.css';

interface Props {
  drafts?: Draft[];
  relations?: Relation[];
  /** The one key that may sign, as for a correction. */
  signer?: string;
  /** Why the form cannot be signed as it stands. */
  fault?: unknown;
  onSigned?: () => Promise<void>;
  /** A further button beside the result. */
  next?: ComponentChildren;
  close: () => void;
  /** The fields, and what will be signed. */
  children: ComponentChildren;
}

type Outcome = Attested & { sealedIds: string[]; stamping?: Stamped };

/** What every form that signs has in common: the key, the timestamp, the button and the result. */
export function SignForm(props: Props): JSX.Element {
  const { drafts = [], relations = [], fault, close } = props;
  const { data: allKeys, error: keysError } = useOwnKeys();
  const settings = useTimestampSettings();
  const [chosen, choose] = useState<string>();
  const [wantsStamp, setWantsStamp] = useState<boolean>();

  const keys = inUse(allKeys);
  // Between several keys the wallet never guesses: one may be a pseudonym.
  const signer = props.signer ?? chosen ?? (keys.length === 1 ? keys[0]?.issuer : undefined);
  const stampAt = settings?.stampAt ?? [];
  const stamps = stampAt.length > 0 && (wantsStamp ?? settings?.stampWhatISign ?? false);

  const signing = useJob(async ({ signal }: Job<never>): Promise<Outcome> => {
    // Refusing the calendars costs the timestamp, not the signature.
    const refusal = stamps ? await requireHostAccess(stampAt).catch(messageOf) : undefined;
    const stamp = stamps && refusal === undefined;
    try {
      const request = { signer, drafts, relations, stamp, jobId: jobIdFor(signal) };
      const attested = await callUntil(signal)('attest', request);
      // What is signed must not be reported as failed, or the user would sign it twice.
      await props.onSigned?.().catch(console.warn);
      const { ids } = attested;
      return {
        ...attested,
        sealedIds: ids.filter((_, index) => drafts[index]?.seal),
        ...(refusal && { stamping: { stamped: 0, unstamped: ids.length, failures: [refusal] } }),
      };
    } finally {
      if (stamp) giveBack(stampAt).catch(console.warn);
    }
  });

  if (signing.result) return <Signed {...signing.result} next={props.next} close={close} />;
  const count = drafts.length + relations.length;
  const hasSigner = allKeys !== undefined && (signer !== undefined || keys.length === 0);
  return (
    // Enter in a field signs nothing: a signature takes the button.
    <form class="stack sign-form" autocomplete="off" onSubmit={(event) => event.preventDefault()}>
      <fieldset class="stack" disabled={signing.busy}>
        {allKeys && <ProtectionAdvice keys={keys} onLeave={close} />}
        {props.children}
        {keys.length > 1 && !props.signer ? (
          <KeyChoice keys={keys} chosen={signer} onChoose={choose} />
        ) : (
          signer && (
            <div class="row">
              <span class="muted">{t('attestSignAs')}</span>
              <SignerChip issuer={signer} />
            </div>
          )
        )}
        {stampAt.length > 0 && (
          <Checkbox
            label={t('stampThis')}
            hint={whatCalendarsLearn(stampAt)}
            checked={stamps}
            onChange={setWantsStamp}
          />
        )}
      </fieldset>
      <div class="stack">
        <ErrorNotice error={fault ?? signing.error ?? keysError} />
        {signing.busy ? (
          <Progress
            label={t(stamps ? 'attestProgressStamping' : 'attestProgress')}
            onCancel={signing.cancel}
          />
        ) : (
          <DialogActions onCancel={close}>
            <button
              type="button"
              class="primary"
              disabled={count === 0 || fault !== undefined || !hasSigner || !settings}
              onClick={() => signing.run()}
            >
              {count > 1 ? t('attestSignMany', { count }) : t('attestSign')}
            </button>
          </DialogActions>
        )}
      </div>
    </form>
  );
}

function KeyChoice(props: {
  keys: OwnKey[];
  chosen?: string;
  onChoose: (issuer: string) => void;
}): JSX.Element {
  return (
    <label class="field">
      {t('attestSignAs')}
      <select
        autocomplete="off"
        value={props.chosen ?? ''}
        onChange={({ currentTarget }) => props.onChoose(currentTarget.value)}
      >
        <option value="" disabled>
          {t('attestChooseKey')}
        </option>
        {props.keys.map(({ issuer, name }) => (
          <option key={issuer} value={issuer}>
            {revealInvisible(name)}
          </option>
        ))}
      </select>
    </label>
  );
}

function Signed(props: Outcome & Pick<Props, 'next' | 'close'>): JSX.Element {
  const { ids, sealedIds, stamping } = props;
  const done = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => done.current?.focus(), []);
  return (
    <>
      <div class="stack" role="status">
        <Notice tone="good">{t('attestSigned', { count: ids.length })}</Notice>
        {stamping ? <StampOutcome {...stamping} /> : <p class="muted">{t('stampLater')}</p>}
      </div>
      {sealedIds.length > 0 && <SaveSealingKeys ids={sealedIds} />}
      <div class="row dialog-actions">
        {props.next}
        <button type="button" class="primary" ref={done} onClick={props.close}>
          {t('attestDone')}
        </button>
      </div>
    </>
  );
}
