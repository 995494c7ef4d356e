import { annotationHandlers } from './annotations.ts';
import { attestingHandlers } from './attesting.ts';
import { bridgeHandlers } from './bridge.ts';
import { collectionHandlers } from './collections.ts';
import { consentHandlers } from './consent.ts';
import { credentialHandlers } from './credentials.ts';
import { hostAccessHandlers } from './host-access.ts';
import { jobHandlers } from './jobs.ts';
import { keyHandlers } from './keys.ts';
import { libraryHandlers } from './library.ts';
import { linkRequestHandlers } from './link-requests.ts';
import { lockHandlers } from './lock.ts';
import { onlineCheckHandlers } from './online-checks.ts';
import { pageSaveHandlers } from './page-save/index.ts';
import { receivingHandlers } from './receiving.ts';
import { safekeepingHandlers } from './safekeeping.ts';
import { sampleHandlers } from './sample.ts';
import { siteHandlers } from './sites.ts';
import { timestampHandlers } from './timestamps.ts';
import { captureHandlers, watchHandlers } from './watch.ts';

/** What the popup, the consent window and the options page may call. */
export const pageHandlers = {
  ...annotationHandlers,
  ...attestingHandlers,
  ...captureHandlers,
  ...collectionHandlers,
  ...consentHandlers,
  ...credentialHandlers,
  ...hostAccessHandlers,
  ...jobHandlers,
  ...keyHandlers,
  ...libraryHandlers,
  ...linkRequestHandlers,
  ...lockHandlers,
  ...onlineCheckHandlers,
  ...pageSaveHandlers,
  ...receivingHandlers,
  ...safekeepingHandlers,
  ...sampleHandlers,
  ...siteHandlers,
  ...timestampHandlers,
};

/** All that a content script may call. Nothing here reads the wallet, approves, signs or fetches. */
export const contentHandlers = { ...bridgeHandlers, ...watchHandlers };

declare module '../src/messaging/calls.ts' {
  interface HandlerTables {
    pages: typeof pageHandlers;
    contentScripts: typeof contentHandlers;
  }
}
