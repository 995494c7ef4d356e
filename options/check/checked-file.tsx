import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { compareCid } from '../../src/credential/binding/compare.ts';
import { formatSize } from '../../src/i18n/sizes.ts';
import { t, type TextKey } from '../../src/i18n/text.ts';
import { type AddedFile, remoteHostOf } from '../../src/import/added-file.ts';
import type { Examined } from '../../src/import/examine-file.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { Mark } from '../../src/ui/evidence/mark.tsx';
import { SummaryLine } from '../../src/ui/evidence/summary.tsx';
import { FileReport } from './file-report.tsx';
import { OutcomeBadge } from './outcome-badge.tsx';
import { useEvidence } from './use-evidence.ts';
import './check.css';

interface Props {
  file: AddedFile;
  startsOpen: boolean;
}

/** What is wrong with a file, whatever the wallet holds about it. */
export function faultOfFile({
  error,
  examined,
  claimedCids,
  unsaved = [],
}: AddedFile): TextKey | undefined {
  if (error !== undefined) return 'checkUnread';
  if (unsaved.some(({ status }) => status === 'invalid')) return 'checkFails';
  if (unsaved.some(({ status }) => status === 'malformed')) return 'checkEvidenceUnread';
  const isRefuted =
    examined && claimedCids?.some((cid) => compareCid(cid, examined.cids) === 'fail');
  return isRefuted ? 'checkNotAsClaimed' : undefined;
}

/** One row of the results, which opens to the file's report. */
export function CheckedFile({ file, startsOpen }: Props): JSX.Element {
  if (file.examined)
    return <ExaminedFile file={file} startsOpen={startsOpen} examined={file.examined} />;
  return (
    <Row file={file} startsOpen={startsOpen} gist={<Fault file={file} />}>
      <ErrorNotice error={file.error} />
    </Row>
  );
}

function ExaminedFile({ examined, ...props }: Props & { examined: Examined }): JSX.Element {
  const { evidence, error } = useEvidence(examined.cids);
  const { unsaved = [] } = props.file;
  const [onlyChecked] = faultOfFile(props.file) ? [] : unsaved;
  const gist = (
    <>
      <Fault file={props.file} />
      {[...(evidence?.compared.values() ?? [])].includes('fail') && (
        <OutcomeBadge outcome="fail" text={t('checkNotAsSigned')} />
      )}
      {onlyChecked && <Mark verdict={onlyChecked} />}
      {evidence && evidence.count > 0 && <SummaryLine {...evidence.summary} />}
      {evidence?.count === 0 && <span class="muted">{t('checkNoCredentials')}</span>}
    </>
  );
  return (
    <Row {...props} gist={gist}>
      <ErrorNotice error={error} />
      <FileReport
        examined={examined}
        evidence={evidence}
        unsaved={unsaved}
        isBareMedia={isBareMedia(props.file)}
        claimedCids={props.file.claimedCids}
      />
    </Row>
  );
}

/** It is of a kind that can be signed, and the search of it found nothing. */
function isBareMedia({ content, held, rejected }: AddedFile): boolean {
  return /^(?:image|video|audio)\//.test(content?.type ?? '') && held + rejected === 0;
}

function Fault({ file }: { file: AddedFile }): JSX.Element | null {
  const fault = faultOfFile(file);
  const outcome = fault === 'checkUnread' || fault === 'checkEvidenceUnread' ? 'unknown' : 'fail';
  return fault ? <OutcomeBadge outcome={outcome} text={t(fault)} /> : null;
}

function Row(props: Props & { gist: JSX.Element; children: ComponentChildren }): JSX.Element {
  const { name, link, examined } = props.file;
  const [isOpen, setOpen] = useState(props.startsOpen);
  const host = link && remoteHostOf(link);
  const facts = [examined && formatSize(examined.cids.size), host && t('checkFrom', { host })];
  return (
    <li class="checked-file stack">
      <div class="row wrap">
        <h3 class="grow" title={examined?.cids.raw}>
          <button
            type="button"
            class="quiet"
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          >
            <Icon name="forward" />
            <span class="truncate">
              <Untrusted text={name} />
            </span>
            <span class="muted small">{facts.filter(Boolean).join(' · ')}</span>
          </button>
        </h3>
        {!isOpen && props.gist}
      </div>
      {isOpen && <div class="checked-report stack">{props.children}</div>}
    </li>
  );
}
