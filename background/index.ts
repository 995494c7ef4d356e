import browser from 'webextension-polyfill';
import { receiveParcels } from '../src/messaging/parcel.ts';
import { listenToSites } from './bridge.ts';
import { dispatchTo } from './dispatch.ts';
import { contentHandlers, pageHandlers } from './handlers.ts';
import { closeLinkRequests } from './link-requests.ts';
import { lockWhenIdle } from './lock.ts';
import { offerContextMenus } from './menus.ts';
import { keepRequestsAnswered } from './request-queue.ts';
import { auditReplicaOncePerRun, leaveOldLog } from './session.ts';
import { keepSitesInStep } from './sites.ts';
import { completeProofsDaily } from './timestamps.ts';
import { followWatchedSites } from './watch.ts';
import { welcomeOnInstall } from './welcome.ts';

// Listeners are added at the top level, or the browser would not wake a stopped worker for them.
browser.runtime.onMessage.addListener(
  dispatchTo({ pages: pageHandlers, contentScripts: contentHandlers }),
);
receiveParcels();
leaveOldLog();
auditReplicaOncePerRun();
lockWhenIdle();
keepSitesInStep();
listenToSites();
keepRequestsAnswered();
closeLinkRequests();
followWatchedSites();
offerContextMenus();
completeProofsDaily();
welcomeOnInstall();
