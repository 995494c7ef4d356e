import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createChallenges, verifyPresentation } from '../../site/index.ts';
import type { Case } from '../case.ts';
import { html } from '../../base/html.ts';
import { layout } from './html.ts';
import { json, type Reply, type Routes } from './server.ts';

/** What the server tells its page about an answer. */
export interface Outcome {
  verified: boolean;
  message: string;
  holder?: string;
  /** A file, an attribute, its value and its signer. */
  rows: string[][];
}

/** The origins of the sites that its page links to. */
type Others = Record<'archive' | 'council', string>;

type Claim = Awaited<ReturnType<typeof verifyPresentation>>['claims'][number];

export const SPENT = 'This challenge is unknown, or was used before.';

export function challengeIn({ url = '' }: IncomingMessage): string {
  return new URLSearchParams(url.split('?')[1]).get('challenge') ?? '';
}

/** The newsroom's routes. Only its server decides whether an answer is good. */
export function newsroomRoutes({ files, signers }: Case, origin: string, others: Others): Routes {
  const challenges = createChallenges();
  const cids = Object.values(files).map(({ cid }) => String(cid));
  const acceptedIssuers = Object.values(signers).map(({ issuer }) => issuer);

  const row = ({ subject, attribute, value, issuer, current }: Claim): string[] => [
    Object.values(files).find(({ cid }) => subject.endsWith(String(cid)))?.name ?? subject,
    current ? attribute : `${attribute} (earlier version)`,
    typeof value === 'string' ? value : JSON.stringify(value),
    Object.values(signers).find((signer) => signer.issuer === issuer)?.name ?? issuer,
  ];

  return {
    '/': page(others),

    '/request': () => json({ challenge: challenges.issue(), cids, acceptedIssuers }),

    async '/answer'(request) {
      const challenge = challengeIn(request);
      if (!challenges.redeem(challenge))
        return json({ verified: false, message: SPENT, rows: [] } satisfies Outcome);
      const { verified, message, holder, claims } = await verifyPresentation(
        await buffer(request),
        { challenge, domain: origin, cids, acceptedIssuers },
      );
      return json({ verified, message, holder, rows: claims.map(row) } satisfies Outcome);
    },
  };
}

function page({ archive, council }: Others): Reply {
  return layout({
    site: 'The Example Courier',
    theme: 'newsroom',
    steps: html`<ol>
      <li>Save the credentials at <a href="${archive}">the archive</a>, if you have not.</li>
      <li>
        Click the wallet’s toolbar button, then <b>Connect this site</b>. Until then this page
        cannot tell that you have a wallet.
      </li>
      <li>Choose <b>Send credentials</b>. Pick what may leave, and <b>Share</b>.</li>
      <li>Choose <b>Replay the answer</b>. The server takes each challenge once.</li>
      <li>Go to <a href="${council}">the press council</a>, which has a press card for you.</li>
    </ol>`,
    content: html`<p class="kicker">Verification desk</p>
      <h1>What happened at Pier 4?</h1>
      <p class="lead">
        We have been sent a capture of a deleted post about the warehouse fire. Before we publish,
        we want to know where it came from.
      </p>
      <section class="card">
        <div class="heading">
          <h2>Do you hold evidence?</h2>
          <span id="wallet" class="pill">No wallet is connected</span>
        </div>
        <p>We ask about two files, and see only what you choose to share.</p>
        <p class="actions">
          <button id="send" class="primary" disabled>Send credentials</button>
          <button id="replay" hidden>Replay the answer</button>
        </p>
        <p id="outcome" role="status"></p>
      </section>
      <section id="evidence" class="card" hidden>
        <h2>What our server verified</h2>
        <p>We know you only as <code id="holder"></code></p>
        <table>
          <thead>
            <tr>
              <th>File</th>
              <th>Attribute</th>
              <th>Value</th>
              <th>Signed by</th>
            </tr>
          </thead>
          <tbody></tbody>
        </table>
      </section>
      <script type="module" src="/newsroom.js"></script>`,
  });
}
