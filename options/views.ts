import type { ComponentType } from 'preact';
import type { TextKey } from '../src/i18n/text.ts';
import type { Destination } from '../src/messaging/destination.ts';
import type { IconName } from '../src/ui/controls/icon.tsx';
import { ContextsView } from './contexts/contexts-view.tsx';
import { FindLinkView } from './find-link/find-link-view.tsx';
import { HelpView } from './help/help-view.tsx';
import { HistoryView } from './history/history-view.tsx';
import { LibraryView } from './library/library-view.tsx';
import { MediaView } from './media/media-view.tsx';
import { PresentLinkView } from './present-link/present-link-view.tsx';
import { ReceiveView } from './receive/receive-view.tsx';
import type { ViewProps } from './router.ts';
import { SaveView } from './save/save-view.tsx';
import { SecurityView } from './security/security-view.tsx';
import { SignersView } from './signers/signers-view.tsx';
import { SigningKeysView } from './signing-keys/signing-keys-view.tsx';
import { SitesView } from './sites/sites-view.tsx';
import { SourcesView } from './sources/sources-view.tsx';
import { TimestampsView } from './timestamps/timestamps-view.tsx';
import { WelcomeView } from './welcome/welcome-view.tsx';

/** A file is checked in the library. */
export type ViewName = Exclude<Destination['view'], 'check'>;

interface View {
  title: TextKey;
  /** A view without one is not in the menu. */
  section?: keyof typeof SECTIONS;
  /** Shows nothing of the wallet, and so needs no passphrase. */
  isPublic?: boolean;
  component: ComponentType<ViewProps>;
}

/** The menu. A section opens at its first view, and lists its views if it has several. */
export const SECTIONS = {
  library: { title: 'viewLibrary', icon: 'library' },
  signers: { title: 'viewSigners', icon: 'person' },
  sharing: { title: 'viewSharing', icon: 'share' },
  settings: { title: 'viewSettings', icon: 'sliders' },
} satisfies Record<string, { title: TextKey; icon: IconName }>;

/** In the order of the menu. */
export const VIEWS: Record<ViewName, View> = {
  library: { title: 'viewLibrary', section: 'library', component: LibraryView },
  signers: { title: 'viewSigners', section: 'signers', component: SignersView },

  sites: { title: 'sitesView', section: 'sharing', component: SitesView },
  history: { title: 'sharingHistory', section: 'sharing', component: HistoryView },
  receive: { title: 'receiveView', section: 'sharing', component: ReceiveView },

  security: { title: 'viewSecurity', section: 'settings', component: SecurityView },
  keys: { title: 'ownKeys', section: 'settings', component: SigningKeysView },
  sources: { title: 'viewSources', section: 'settings', component: SourcesView },
  media: { title: 'mediaView', section: 'settings', component: MediaView },
  timestamps: { title: 'stampSettings', section: 'settings', component: TimestampsView },
  contexts: { title: 'contextsView', section: 'settings', component: ContextsView },

  save: { title: 'viewSave', component: SaveView },
  present: { title: 'linkView', component: PresentLinkView },
  'find-link': { title: 'openIdView', component: FindLinkView },
  welcome: { title: 'welcomeTitle', isPublic: true, component: WelcomeView },
  help: { title: 'viewHelp', isPublic: true, component: HelpView },
};

export function viewsIn(section: string | undefined): ViewName[] {
  return (Object.keys(VIEWS) as ViewName[]).filter((name) => VIEWS[name].section === section);
}

/** An address may name a view or a section. Anything else leads to the library. */
export function viewNamed(name: string): ViewName {
  return Object.hasOwn(VIEWS, name) ? (name as ViewName) : (viewsIn(name)[0] ?? 'library');
}
