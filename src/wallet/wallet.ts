import { createQueue } from '../base/queue.ts';
import type { Answer, VerifyOptions } from '../credential/examination.ts';
import type { HolderAlgorithm } from '../credential/keys/holder-key.ts';
import type { Sketch } from '../inspect/sketch.ts';
import type { Issuance } from '../openid/issuer/issuance.ts';
import { WalletError } from './errors.ts';
import type { FileRow } from './index/file-row.ts';
import type { Recheck } from './index/rounds.ts';
import { outlineOf, type TermsRow } from './index/terms.ts';
import type {
  Annotation,
  Capture,
  CollectionName,
  Collections,
  Damage,
  FileLink,
} from './model.ts';
import type { Incident } from './storage/header.ts';
import { Store } from './storage/store.ts';
import type { Table } from './storage/table.ts';
import type { Vault } from './storage/vault.ts';

/** The evidence for one credential. All else about it is derived from this. */
export interface Entry {
  /** Each distinct form in which it arrived, in base64. */
  copies: string[];
  captures: Capture[];
  answers?: Answer[];
  /** Every copy of a credential that was issued as a batch. The first is also in `copies`. */
  batch?: BatchCopy[];
}

export interface BatchCopy {
  /** In base64. */
  copy: string;
  /** Those that it was shown to. */
  sites: string[];
}

export interface StoredHolderKey {
  algorithm: HolderAlgorithm;
  /** 32 bytes, in base64. */
  secret: string;
  /** The identities of the credentials that were issued for it. Absent until they are saved. */
  credentials?: string[];
}

/** What an issuer sent for one request, until the user saves or discards it. */
export interface Arrival {
  issuer: string;
  at: string;
  /** What the issuer called it beforehand, by language tag. */
  name?: Record<string, string>;
  /** In base64. Several are a batch. */
  copies: string[];
  answers?: Answer[];
}

/** One of the user's own Ed25519 keys. */
export interface StoredSigningKey {
  /** 32 bytes, in base64. */
  seed: string;
  name: string;
  createdAt: string;
  retiredAt?: string;
}

export interface Trashed {
  token: string;
  at: number;
  entry?: Entry;
  link?: FileLink;
  /** With its key, under which the trash may hold a link. */
  annotation?: [string, Annotation];
}

/** What is left to do to bring the index up to date. It outlives the worker. */
export interface Upkeep {
  /** The `INDEX_VERSION` that built the index. */
  version?: number;
  /** While the index is built anew: how far through the evidence that has got. */
  rebuild?: { after?: string; isPaused?: boolean };
  /** Files with one of these tags must be judged again. */
  staleTags?: string[];
  /** The round in which rows are written. */
  round?: number;
  recheck?: Recheck;
  /** When a credential's dates next change its status. */
  nextDue?: number;
}

/** What the user's keys, contexts and settings mean for a save. */
export interface Preferences {
  options: VerifyOptions;
  checkOnline: boolean;
}

interface WalletOptions {
  clock?: () => Date;
  /** A quiet commit only brought the index up to date. */
  onCommit?: (isQuiet: boolean) => void;
  /** Told how far the index has got, from 0 to 1, when it is built anew. */
  onIndexing?: (done: number) => void;
  /** Told at each transaction for as long as rows wait for `finishRecheck`. */
  onRecheckDue?: () => void;
}

type CollectionTables = { [Name in CollectionName]: Table<Collections[Name]> };

/** By file key. It is built again whenever it is damaged. */
interface Index {
  files: Table<FileRow>;
  terms: Table<TermsRow>;
  sketches: Table<Sketch[]>;
}

/** An open wallet's tables. The other files in this folder are what can be done with them. */
export class Wallet {
  readonly clock: () => Date;
  readonly onIndexing: (done: number) => void;
  readonly onRecheckDue: () => void;
  readonly store: Store;
  readonly incident?: Incident;
  readonly evidence: Table<Entry>;
  readonly collections: CollectionTables;
  /** By issuer. */
  readonly signingKeys: Table<StoredSigningKey>;
  /** By JWK thumbprint. */
  readonly holderKeys: Table<StoredHolderKey>;
  /** By a hash of a collection's name and the removed row's key. */
  readonly removals: Table<true>;
  /** By origin. */
  readonly unconfirmedSites: Table<true>;
  /** Offers that are being claimed, and what came of them. By a random id, and not backed up. */
  readonly issuances: Table<Issuance>;
  readonly arrivals: Table<Arrival>;
  readonly trash: Table<Trashed>;
  readonly damage: Table<Damage>;

  readonly upkeep: Table<Upkeep>;
  readonly #index: Index;

  /** While its rebuilding is paused. A part of the index would hide credentials, so none is given out. */
  indexIsIncomplete = false;

  /** Tells the transaction that is building the index, which no other can interrupt, to pause. */
  rebuildIsToPause = false;

  /** Kept until a collection changes, so that a save can start while another commits. */
  preferences?: Preferences;

  /** Keeps a small batch from overtaking the larger one before it. */
  readonly inOrderOfSaving = createQueue();

  /** The trash holds one removal, and each change to it may take several transactions. */
  readonly inOrderOfRemoving = createQueue();

  /** A step of an issuance reads its row, asks a server, and only then writes the row. */
  readonly inOrderOfReceiving = createQueue();

  /** Keeps two rechecks from judging the same files. */
  readonly inOrderOfRechecking = createQueue();

  /** Damage seen during the current transaction, by page. */
  readonly noticed = new Map<string, Damage['outcome']>();

  constructor(
    vault: Vault,
    {
      clock = () => new Date(),
      onCommit = () => {},
      onIndexing = () => {},
      onRecheckDue = () => {},
    }: WalletOptions = {},
  ) {
    this.clock = clock;
    this.onIndexing = onIndexing;
    this.onRecheckDue = onRecheckDue;
    this.store = new Store(vault, onCommit);
    this.incident = vault.incident;
    const mirrored = <Row>(name: string): Table<Row> =>
      this.store.table<Row>(name, {
        mirrored: true,
        onDamage: (page, mended) => this.noticed.set(page, mended ? 'mended' : 'lost'),
      });
    const derived = <Row>(name: string, outline?: (rows: Row[]) => string): Table<Row> =>
      this.store.table(name, { outline, onDamage: (page) => this.noticed.set(page, 'rebuilt') });

    this.evidence = mirrored('evidence');
    this.signingKeys = mirrored('signingKeys');
    this.holderKeys = mirrored('holderKeys');
    this.removals = mirrored('removals');
    this.unconfirmedSites = mirrored('unconfirmedSites');
    this.issuances = mirrored('issuances');
    this.arrivals = mirrored('arrivals');
    this.trash = mirrored('trash');
    this.damage = mirrored('damage');
    this.collections = {
      signers: mirrored('signers'),
      sites: mirrored('sites'),
      sources: mirrored('sources'),
      keys: mirrored('keys'),
      contexts: mirrored('contexts'),
      trustLists: mirrored('trustLists'),
      links: mirrored('links'),
      history: mirrored('history'),
      settings: mirrored('settings'),
      identities: mirrored('identities'),
      annotations: mirrored('annotations'),
      samples: mirrored('samples'),
    };
    this.#index = {
      files: derived('files'),
      terms: derived('terms', outlineOf),
      sketches: derived('sketches'),
    };
    this.upkeep = derived('upkeep');
  }

  get files(): Index['files'] {
    return this.#wholeIndex().files;
  }

  get terms(): Index['terms'] {
    return this.#wholeIndex().terms;
  }

  get sketches(): Index['sketches'] {
    return this.#wholeIndex().sketches;
  }

  #wholeIndex(): Index {
    if (this.indexIsIncomplete) throw new WalletError('index-incomplete');
    return this.#index;
  }
}
