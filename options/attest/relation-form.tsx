import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { cidOfIdentifier, subjectKey } from '../../src/base/cid.ts';
import { keysOf } from '../../src/credential/binding/compare.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { FileButton } from '../../src/ui/controls/file-button.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { fileTitle } from '../../src/ui/library/file-title.ts';
import { useFiles } from '../../src/ui/library/use-files.ts';
import type { FileSummary } from '../../src/wallet/model.ts';
import { SignForm } from './sign-form.tsx';
import { ToBeSigned } from './statements.tsx';
import { UnseenBytes } from './unseen-bytes.tsx';

const TYPES = ['related', 'transcoded', 'redacted'] as const;
const FOUND = 6;

export interface NamedFile {
  subject: string;
  name: string;
  /** Its CIDs, if its bytes were read just now. */
  readKeys?: string[];
}

/** As its credentials spell it, so that other tools file the new claims with them. */
export function namedFile(file: FileSummary): NamedFile {
  return { subject: cidOfIdentifier(file.label) ? file.label : file.key, name: fileTitle(file) };
}

/** Says that this file was made from another, or another from it. */
export function RelationForm({
  file,
  close,
}: {
  file: FileSummary;
  close: () => void;
}): JSX.Element {
  const own = namedFile(file);
  const [other, setOther] = useState<NamedFile>();
  const [isParent, setParent] = useState(false);
  const [type, setType] = useState<string>(TYPES[0]);
  const group = useId();
  const [parent, child] = isParent ? [own, other] : [other, own];
  const isItself = other !== undefined && file.keys.includes(subjectKey(other.subject));
  const relations = parent && child ? [{ parent: parent.subject, child: child.subject, type }] : [];
  const cids = other?.readKeys;
  return (
    <SignForm
      relations={relations}
      fault={isItself ? new Error(t('relationItself')) : undefined}
      onSigned={cids && (() => call('linkFile', { cids }))}
      close={close}
    >
      <div class="stack tight" role="radiogroup" aria-label={t('relationDirection')}>
        {[false, true].map((one) => (
          <label key={one} class="row">
            <input
              type="radio"
              autocomplete="off"
              name={group}
              checked={one === isParent}
              onChange={() => setParent(one)}
            />
            {t(one ? 'relationIsParent' : 'relationIsChild')}
          </label>
        ))}
      </div>
      <FileChoice except={file.key} chosen={other} onChoose={setOther} />
      <label class="field">
        {t('relationType')}
        <select
          autocomplete="off"
          value={type}
          onChange={({ currentTarget }) => setType(currentTarget.value)}
        >
          {TYPES.map((one) => (
            <option key={one} value={one}>
              {t(`relationType_${one}`)}
            </option>
          ))}
        </select>
      </label>
      <UnseenBytes {...own} />
      {other && !cids && <UnseenBytes key={other.subject} {...other} />}
      {parent && child && (
        <ToBeSigned>
          <p>
            <strong>
              <Untrusted text={child.name} />
            </strong>{' '}
            {t('relationMadeFrom')}{' '}
            <strong>
              <Untrusted text={parent.name} />
            </strong>{' '}
            ({type}).
          </p>
          <p class="muted small">{t('relationHint')}</p>
        </ToBeSigned>
      )}
    </SignForm>
  );
}

function FileChoice(props: {
  except: string;
  chosen?: NamedFile;
  onChoose: (file: NamedFile) => void;
}): JSX.Element {
  const [text, setText] = useState('');
  const { files = [], error } = useFiles({ text }, FOUND);
  const reading = useJob(async ({ signal }: Job<never>, picked: File) => {
    const { cidsOf } = await import('../../src/credential/binding/cids.ts');
    const cids = await cidsOf(picked, { signal });
    props.onChoose({ subject: cids.raw, name: picked.name, readKeys: keysOf(cids) });
  });
  const held = files.filter(({ key, isFile }) => isFile && key !== props.except).map(namedFile);
  const pasted = cidOfIdentifier(text.trim())?.toString();
  const isPastedHeld = pasted && files.some(({ keys }) => keys.includes(subjectKey(pasted)));
  const offered = pasted && !isPastedHeld ? [{ subject: pasted, name: pasted }, ...held] : held;
  return (
    <div class="stack tight">
      <div class="row file-choice">
        <label class="field grow">
          {t('relationOther')}
          <input
            type="search"
            autocomplete="off"
            spellcheck={false}
            placeholder={t('relationSearch')}
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
          />
        </label>
        <FileButton
          label={t('relationPick')}
          disabled={reading.busy}
          onFiles={([picked]) => picked && reading.run(picked)}
        />
      </div>
      {reading.busy && <Progress label={t('relationReading')} onCancel={reading.cancel} />}
      <ErrorNotice error={error ?? reading.error} />
      <div class="row wrap">
        {offered.map((one) => (
          <button
            key={one.subject}
            type="button"
            class="small found-file"
            aria-pressed={one.subject === props.chosen?.subject}
            onClick={() => props.onChoose(one)}
          >
            <span class="truncate">
              <Untrusted text={one.name} />
            </span>
          </button>
        ))}
      </div>
    </div>
  );
}
