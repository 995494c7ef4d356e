import { buffer } from 'node:stream/consumers';
import { html } from '../../base/html.ts';
import { createChallenges, verifyPresentation } from '../../site/index.ts';
import { CARD_CLAIMS, CARD_TYPE, COUNCIL } from '../press-card.ts';
import { layout } from './html.ts';
import { challengeIn, SPENT } from './newsroom.ts';
import { json, type Reply, type Routes } from './server.ts';

export const PRESS_DESK = '/press-desk';

/** What the server tells its page about a card. */
export interface Admission {
  verified: boolean;
  message: string;
  /** A label and a value. */
  learned?: string[][];
  /** The labels of the claims that such a card has, and that did not arrive. */
  withheld?: string[];
}

/** The part of the newsroom that asks for one claim of a press card, which `issuer` must have signed. */
export function pressDeskRoutes(issuer: string, origin: string, councilOrigin: string): Routes {
  const challenges = createChallenges();
  const acceptedIssuers = [issuer];
  const credentialQuery = {
    reason: 'Show us which outlet you report for',
    example: { vct: CARD_TYPE, outlet: '' },
    acceptedIssuers,
  };

  return {
    [PRESS_DESK]: page(councilOrigin),

    [`${PRESS_DESK}/request`]: () =>
      json({ query: { type: 'QueryByExample', credentialQuery }, challenge: challenges.issue() }),

    async [`${PRESS_DESK}/answer`](request) {
      const challenge = challengeIn(request);
      if (!challenges.redeem(challenge))
        return json({ verified: false, message: SPENT } satisfies Admission);
      const { verified, message, claims } = await verifyPresentation(await buffer(request), {
        challenge,
        domain: origin,
        acceptedIssuers,
        attributes: ['outlet'],
        requireHolderBinding: true,
      });
      if (!verified) return json({ verified, message } satisfies Admission);

      const arrived = new Map(claims.map(({ attribute, value }) => [attribute, value]));
      const learned: string[][] = [];
      const withheld: string[] = [];
      for (const { attribute, label } of CARD_CLAIMS) {
        const value = arrived.get(attribute);
        if (typeof value === 'string') learned.push([label, value]);
        else withheld.push(label);
      }
      return json({ verified, message, learned, withheld } satisfies Admission);
    },
  };
}

function page(councilOrigin: string): Reply {
  return layout({
    site: 'The Example Courier',
    theme: 'newsroom',
    steps: html`<ol>
      <li>
        Collect a card from <a href="${councilOrigin}">the press council</a>, if you have not.
      </li>
      <li>
        If no wallet is connected, click the wallet’s toolbar button, then <b>Connect this site</b>.
      </li>
      <li>Choose <b>Show press card</b>. Tick the card, and <b>Share</b>.</li>
      <li>In the wallet, open <b>Sharing</b>, then <b>Sharing history</b>, to see what left.</li>
    </ol>`,
    content: html`<p class="kicker">Press desk</p>
      <h1>Are you a reporter?</h1>
      <p class="lead">
        We share our Pier 4 material with other newsrooms. We need to know your outlet, but not who
        you are.
      </p>
      <section class="card">
        <div class="heading">
          <h2>Show your press card</h2>
          <span id="wallet" class="pill">No wallet is connected</span>
        </div>
        <p>We take cards from the ${COUNCIL}, and ask for the outlet only.</p>
        <p class="actions"><button id="send" class="primary" disabled>Show press card</button></p>
        <p id="outcome" role="status"></p>
      </section>
      <div id="findings" class="pair" hidden>
        <section id="learned" class="card">
          <h2>What we learned</h2>
          <ul></ul>
          <p>The ${COUNCIL} signed the card, and you hold its key.</p>
        </section>
        <section id="withheld" class="card">
          <h2>What we did not learn</h2>
          <ul></ul>
        </section>
      </div>
      <script type="module" src="/press-desk.js"></script>`,
  });
}
