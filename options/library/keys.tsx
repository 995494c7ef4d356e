import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../src/base/errors.ts';
import { type ParsedKey, parseKey } from '../../src/credential/decryption-key.ts';
import { t } from '../../src/i18n/text.ts';
import { jobIdFor } from '../../src/messaging/job.ts';
import { call, callUntil } from '../../src/messaging/worker.ts';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import type { Held } from '../../src/wallet/model.ts';

/** More than any spelling of a key takes, so that a large file picked by mistake is not read whole. */
const MAX_KEY_FILE_BYTES = 1024;

interface Outcome {
  opened: number;
  refusals: string[];
}

/** Asks for keys while `count` credentials wait for one, and says what came of it. */
export function AddKey({ count }: { count: number }): JSX.Element | null {
  const [text, setText] = useState('');
  const adding = useJob(async ({ signal }: Job<never>, inputs: (File | string)[]) => {
    const outcome = await addKeys(inputs, signal);
    if (outcome.opened > 0) setText('');
    return outcome;
  });
  const [refusals, more] = useShowMore(adding.result?.refusals ?? [], 5);
  const opened = adding.result?.opened ?? 0;
  // The form, which had the focus, goes with the last sealed value.
  const notice = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (document.activeElement === document.body) notice.current?.focus({ preventScroll: true });
  }, [count, opened]);
  if (count === 0 && opened === 0) return null;

  return (
    <div class="stack">
      {count > 0 && (
        <form
          class="card stack"
          autocomplete="off"
          onSubmit={(event) => {
            event.preventDefault();
            adding.run([text]);
          }}
        >
          <p>
            <Icon name="key" /> {t('keyNeeded', { count })}
          </p>
          <div class="row wrap">
            <input
              class="grow"
              spellcheck={false}
              autocomplete="off"
              aria-label={t('keyField')}
              placeholder={t('keyField')}
              value={text}
              onInput={({ currentTarget }) => setText(currentTarget.value)}
            />
            <button type="submit" disabled={adding.busy || text.trim() === ''}>
              {t('keyAdd')}
            </button>
            <FileButton
              label={t('keyFiles')}
              multiple
              disabled={adding.busy}
              onFiles={adding.run}
            />
          </div>
        </form>
      )}
      {adding.busy && <Progress label={t('keyTrying')} onCancel={adding.cancel} />}
      {opened > 0 && (
        <div aria-live="polite" ref={notice} tabIndex={-1}>
          <Notice tone="good">{t('keyOpened', { count: opened })}</Notice>
        </div>
      )}
      {refusals.map((refusal, index) => (
        <Notice key={index} tone="bad">
          <Untrusted text={refusal} />
        </Notice>
      ))}
      {more}
      <ErrorNotice error={adding.error} />
    </div>
  );
}

async function addKeys(inputs: (File | string)[], signal: AbortSignal): Promise<Outcome> {
  const refusals: string[] = [];
  const read: { parsed: ParsedKey; prefix: string }[] = [];
  for (const input of inputs) {
    const prefix = typeof input === 'string' ? '' : `${input.name}: `;
    try {
      read.push({ parsed: await readKey(input), prefix });
    } catch (error) {
      refusals.push(prefix + messageOf(error));
    }
  }
  const keys = read.map(({ parsed }) => parsed);
  const counts = await callUntil(signal)('addKeys', { keys, jobId: jobIdFor(signal) });
  for (const { parsed, prefix } of read.filter((_, index) => counts[index] === 0)) {
    const { attribute } = parsed;
    refusals.push(prefix + (attribute ? t('keyWrongNamed', { attribute }) : t('keyWrong')));
  }
  return { opened: counts.reduce((sum, count) => sum + count, 0), refusals };
}

async function readKey(input: File | string): Promise<ParsedKey> {
  if (typeof input === 'string') return parseKey(input);
  const start = await input.slice(0, MAX_KEY_FILE_BYTES).arrayBuffer();
  return parseKey(new Uint8Array(start), input.name);
}

/** For a credential that a held key opens. It asks twice, since the wallet may hold the only copy. */
export function ForgetKey({ credential }: { credential: Held }): JSX.Element | null {
  const { id, verdict, details } = credential;
  const [asking, setAsking] = useState(false);
  const forgetting = useAction(async () => {
    await call('forgetKeys', { id });
    setAsking(false);
  });
  if (details.encryption !== 'sealed' || verdict.claims.length === 0) return null;
  const actions = (
    <>
      {asking && (
        <button type="button" class="small danger" onClick={() => forgetting.run()}>
          {t('keyForgetConfirm')}
        </button>
      )}
      <button key="toggle" type="button" class="small" onClick={() => setAsking(!asking)}>
        {t(asking ? 'cancel' : 'keyForget')}
      </button>
    </>
  );
  return (
    <>
      <Notice tone={asking ? 'caution' : 'info'} actions={actions}>
        {t(asking ? 'keyForgetWarning' : 'keyHeld')}
      </Notice>
      <ErrorNotice error={forgetting.error} />
    </>
  );
}
