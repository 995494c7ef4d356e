import type attest from '../../_locales/en/attest.json';
import type backup from '../../_locales/en/backup.json';
import type cases from '../../_locales/en/cases.json';
import type check from '../../_locales/en/check.json';
import type common from '../../_locales/en/common.json';
import type contexts from '../../_locales/en/contexts.json';
import type credential from '../../_locales/en/credential.json';
import type exporting from '../../_locales/en/export.json';
import type help from '../../_locales/en/help.json';
import type importing from '../../_locales/en/import.json';
import type library from '../../_locales/en/library.json';
import type lock from '../../_locales/en/lock.json';
import type manifest from '../../_locales/en/manifest.json';
import type media from '../../_locales/en/media.json';
import type page from '../../_locales/en/page.json';
import type provenance from '../../_locales/en/provenance.json';
import type receive from '../../_locales/en/receive.json';
import type removal from '../../_locales/en/removal.json';
import type report from '../../_locales/en/report.json';
import type security from '../../_locales/en/security.json';
import type sharing from '../../_locales/en/sharing.json';
import type sites from '../../_locales/en/sites.json';
import type signers from '../../_locales/en/signers.json';
import type sources from '../../_locales/en/sources.json';
import type verifier from '../../_locales/en/verifier.json';
import type welcome from '../../_locales/en/welcome.json';

/** English is the source of every key. The build merges these files into one per language. */
export type Messages = [
  typeof attest,
  typeof backup,
  typeof cases,
  typeof check,
  typeof common,
  typeof contexts,
  typeof credential,
  typeof exporting,
  typeof help,
  typeof importing,
  typeof library,
  typeof lock,
  typeof manifest,
  typeof media,
  typeof page,
  typeof provenance,
  typeof receive,
  typeof removal,
  typeof report,
  typeof security,
  typeof sharing,
  typeof sites,
  typeof signers,
  typeof sources,
  typeof verifier,
  typeof welcome,
];
