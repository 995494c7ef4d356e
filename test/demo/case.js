// An invented case, signed with fresh keys on every call: an archive captures a post about a fire
// and publishes a redacted copy, and a second desk agrees on the place but not on the time.
import { attest, fileCid, makeKey, makeSigner, sha256 } from '../support/attest.js';
import { buildWacz } from '../support/wacz.js';

const POST_URL = 'https://forum.example/harbour/4127';
const CAPTURED = '2025-03-14T06:52:10.000Z';
const PLACE = { name: 'Pier 4, North Harbour', latitude: 54.3311, longitude: 10.1482 };

function capturedPost(name, author) {
  const title = 'Fire at the Pier 4 warehouse';
  const body = `<!doctype html><title>${title}</title><h1>${title}</h1><p>Posted by ${author}</p>
    <p>Smoke from the east door when my shift ended. The gate was locked and no alarm rang.</p>`;
  const bytes = buildWacz([{ url: POST_URL, title, body, time: CAPTURED }]);
  return { name, bytes, cid: fileCid(bytes) };
}

const factsOf = ({ name, bytes }) => ({
  file_name: name,
  media_type: 'application/wacz',
  file_size: bytes.length,
  sha256: Buffer.from(sha256(bytes)).toString('hex'),
});

/**
 * - `signers`: `archive` and `reviewer`, each a signer with a `name`.
 * - `files`: `capture` and `redacted`, each `{ name, bytes, cid }`.
 * - `attestations`: results of `attest`, each with its `signer`, `file`, `attribute`, `value`, `time`.
 * - `witness`: the sealed one among them, with its `keyFile`, `{ name, bytes }`.
 * - `tampered`: a credential whose value was changed after signing.
 * - `credentials`: the attestations' credentials, then the tampered one.
 */
export function makeCase() {
  const archive = { name: 'Example Archive Desk', ...makeSigner() };
  const reviewer = { name: 'Example Verification Lab', ...makeSigner() };
  const capture = capturedPost('pier-4-fire.wacz', 'night_shift_17');
  const redacted = capturedPost('pier-4-fire-redacted.wacz', '[removed]');

  const sign = (signer, file, time, values, key) =>
    Object.entries(values).map(([attribute, value]) => {
      const signed = attest(signer, { subject: file.cid, attribute, value, time, key });
      return Object.assign(signed, { signer, file, attribute, value, time });
    });

  const key = makeKey();
  const [witness] = sign(
    archive,
    capture,
    '2025-03-14T09:15:00.000Z',
    { witness: 'W. Example' },
    key,
  );
  witness.keyFile = { name: `${capture.cid}_witness.key`, bytes: key };

  const attestations = [
    ...sign(archive, capture, '2025-03-14T07:02:00.000Z', {
      name: 'Fire at the Pier 4 warehouse',
      description: 'A forum post about a fire in the harbour.',
      original_url: POST_URL,
      time_created: CAPTURED,
      location: PLACE,
      time_of_event: '2025-03-14T04:10:00.000Z',
      ...factsOf(capture),
    }),
    witness,
    ...sign(archive, capture, '2025-03-15T10:30:00.000Z', {
      description: 'A worker’s post about the fire. It says that the gate was locked.',
      children: { redacted: [redacted.cid] },
    }),
    ...sign(archive, redacted, '2025-03-15T10:30:00.000Z', {
      ...factsOf(redacted),
      name: 'Fire at the Pier 4 warehouse (redacted)',
      description: 'The copy for publication, with the author’s handle removed.',
      parents: { redacted: [capture.cid] },
    }),
    ...sign(reviewer, capture, '2025-03-18T14:45:00.000Z', {
      location: PLACE,
      time_of_event: '2025-03-14T05:35:00.000Z',
      review: 'The place matches. The port’s shift roster puts the fire over an hour later.',
    }),
  ];

  const tampered = attestations.find(({ attribute }) => attribute === 'description').credential;
  tampered.credentialSubject.value = 'A forum post about a fire drill in the harbour.';

  return {
    signers: { archive, reviewer },
    files: { capture, redacted },
    attestations,
    witness,
    tampered,
    credentials: [...attestations.map(({ credential }) => credential), tampered],
  };
}
