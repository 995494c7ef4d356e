import { fromBase64 } from '../../base/bytes.ts';
import type { Fetch } from '../../base/download.ts';
import { messageOf } from '../../base/errors.ts';
import type { Answer, TimestampDetails, VerifyOptions } from '../examination.ts';
import type { Outcome } from '../verdict.ts';
import { DEFAULT_BLOCK_EXPLORER, DEFAULT_CALENDARS } from './addresses.ts';
import { hasEnoughWork, type Header, readHeader } from './header.ts';
import {
  type Anchor,
  anchorsIn,
  holds,
  keptHeader,
  MAX_ASKED,
  pendingIn,
  upgrade,
} from './known.ts';
import { graft, type Proof, ProofError } from './proof.ts';
import {
  askCalendar,
  askExplorer,
  heightUrl,
  isAllowed,
  type Pending,
  upgradeUrl,
} from './services.ts';

export const TIMESTAMP_OUTCOMES: Record<TimestampDetails['state'], Outcome> = {
  confirmed: 'pass',
  pending: 'unknown',
  unchecked: 'unknown',
  failed: 'fail',
};

export interface TimestampCheck {
  details: TimestampDetails;
  /** The answers that were given, with any new ones. */
  answers: Answer[];
  /** What an online check would ask next. */
  onlineChecks: string[];
}

export interface Subject {
  proof: Proof;
  /** Headers that came with the proof, from whoever made the file. */
  headers?: Uint8Array[];
  /** The year that the stamped data says it is from. No header counts with less work than that year's. */
  year?: number;
}

/**
 * An early block's work is cheap today, so a header that nobody vouches for must cost as much as a
 * recent one, whatever date it shows.
 */
const UNVOUCHED_SINCE_YEAR = 2023;

const existedBy = ({ time }: Header): string =>
  `Existed by ${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`;

class Checker {
  answers: Answer[];
  /** Why a service gave nothing, this time. */
  readonly failures = new Set<string>();
  private readonly subject: Subject;
  private readonly calendars: string[];
  private readonly explorer: string;

  constructor(subject: Subject, { answers = [], calendars, blockExplorer }: VerifyOptions) {
    this.subject = subject;
    this.answers = answers;
    this.calendars = calendars ?? DEFAULT_CALENDARS;
    this.explorer = blockExplorer || DEFAULT_BLOCK_EXPLORER;
  }

  /** A proof that reaches a block by itself needs no calendar. */
  private get askable(): Pending[] {
    const { proof } = this.subject;
    if (anchorsIn(proof).length > 0) return [];
    return pendingIn(proof).filter((pending) => isAllowed(pending, this.calendars));
  }

  private get anchors(): Anchor[] {
    const own = anchorsIn(this.subject.proof);
    return own.length > 0 ? own : anchorsIn(upgrade(this.subject.proof, this.answers));
  }

  get onlineChecks(): string[] {
    const [first] = this.anchors;
    return first ? [heightUrl(this.explorer, first.height)] : this.askable.map(upgradeUrl);
  }

  /** What the proof shows with the answers at hand. */
  judge(): TimestampDetails {
    const { anchors } = this;
    if (anchors.length === 0) return this.describeWait();
    const findings = anchors.map(
      (anchor) => this.judgeByService(anchor) ?? this.judgeByFile(anchor),
    );
    const unchecked: TimestampDetails = {
      state: 'unchecked',
      message: `The proof leads to Bitcoin block ${anchors[0]?.height}, whose header has not been checked.`,
    };
    return (
      findings.find((finding) => finding?.state === 'confirmed') ??
      findings.find((finding) => finding?.state === 'failed') ??
      unchecked
    );
  }

  private judgeByService(anchor: Anchor): TimestampDetails | undefined {
    const { height } = anchor;
    const kept = keptHeader(height, this.answers);
    if (!kept || !hasEnoughWork(kept.header, this.subject.year)) return undefined;
    const { header, from } = kept;
    if (!holds(header, anchor)) {
      return {
        state: 'failed',
        message: `The timestamp proof does not match Bitcoin block ${height}, as ${from} gave it.`,
      };
    }
    return {
      state: 'confirmed',
      message: `${existedBy(header)}: the proof is in Bitcoin block ${height}, a height taken from ${from}.`,
      existedBy: header.time.toISOString(),
      height,
      heightFrom: from,
    };
  }

  private judgeByFile(anchor: Anchor): TimestampDetails | undefined {
    const { headers = [], year = 0 } = this.subject;
    const header = headers
      .slice(0, MAX_ASKED)
      .map(readHeader)
      .find((header) => header && holds(header, anchor));
    if (!header || !hasEnoughWork(header, Math.max(year, UNVOUCHED_SINCE_YEAR))) return undefined;
    return {
      state: 'confirmed',
      message: `${existedBy(header)}, by a block header that came with the credential: it took a real block’s work, but only an online check shows that it is Bitcoin’s block ${anchor.height}.`,
      existedBy: header.time.toISOString(),
      height: anchor.height,
    };
  }

  private describeWait(): TimestampDetails {
    const pending = pendingIn(this.subject.proof);
    if (pending.length === 0) {
      return {
        state: 'unchecked',
        message: 'The proof ends in an attestation of an unknown kind.',
      };
    }
    const calendars = [...new Set(pending.map(({ uri }) => uri.replace(/^https?:\/\//, '')))].join(
      ', ',
    );
    const allowed = this.askable.length > 0 ? '' : ', which is not among the allowed calendars';
    return {
      state: 'pending',
      message: `No time is proven yet: the proof is pending at ${calendars}${allowed}.`,
    };
  }

  async ask(fetch: Fetch, now: Date): Promise<void> {
    await Promise.all(
      this.askable.map((pending) => this.keep(this.fetchUpgrade(pending, fetch, now))),
    );
    for (const height of new Set(this.anchors.map((anchor) => anchor.height))) {
      await this.keep(this.fetchHeader(height, fetch, now));
      if (this.judge().heightFrom) return;
    }
  }

  private async fetchUpgrade(
    pending: Pending,
    fetch: Fetch,
    now: Date,
  ): Promise<Answer | undefined> {
    const answer = await askCalendar(pending, fetch, now);
    try {
      const reachesBlock =
        answer && anchorsIn(graft(this.subject.proof, pending, fromBase64(answer.body))).length > 0;
      return reachesBlock ? answer : undefined;
    } catch (cause) {
      if (!(cause instanceof ProofError)) throw cause;
      throw new Error(`${new URL(pending.uri).host} did not answer with a proof.`, { cause });
    }
  }

  private async fetchHeader(height: number, fetch: Fetch, now: Date): Promise<Answer> {
    const answer = await askExplorer(this.explorer, height, fetch, now);
    const kept = keptHeader(height, [answer]);
    if (kept && hasEnoughWork(kept.header, this.subject.year)) return answer;
    throw new Error(
      `${kept?.from} gave a header with too little work for a Bitcoin block of that date.`,
    );
  }

  private async keep(question: Promise<Answer | undefined>): Promise<void> {
    try {
      const answer = await question;
      if (answer)
        this.answers = [answer, ...this.answers.filter(({ name }) => name !== answer.name)];
    } catch (error) {
      this.failures.add(messageOf(error));
    }
  }
}

/**
 * What a proof shows about its digest. Whether that is the right digest is the caller's question.
 * With `options.fetch`, calendars and the block explorer are asked until a service has confirmed it.
 */
export async function checkTimestamp(
  subject: Subject,
  options: VerifyOptions,
): Promise<TimestampCheck> {
  const checker = new Checker(subject, options);
  let details = checker.judge();
  if (options.fetch && !details.heightFrom) {
    await checker.ask(options.fetch, options.now ?? new Date());
    details = checker.judge();
    if (!details.heightFrom) details.message = [details.message, ...checker.failures].join(' ');
  }
  return {
    details,
    answers: checker.answers,
    onlineChecks: details.heightFrom ? [] : checker.onlineChecks,
  };
}
