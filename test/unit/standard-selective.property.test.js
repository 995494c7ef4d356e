import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { signedOnly } from '../../src/credential/signed-only.ts';
import { claimsLeaving } from '../../src/presentation/disclosure.ts';
import { createSelectiveIssuer, isAcceptedByPeer, issueBase } from '../support/issue-selective.js';
import { draft } from '../support/issue-standard.js';
import { judge, NOW } from '../support/judge-standard.js';
import { checkProperty } from '../support/property.js';

const MARK = /mark\d+x/g;

const { node } = fc.letrec((tie) => ({
  node: fc.record({
    hasId: fc.boolean(),
    hasType: fc.boolean(),
    members: fc.array(fc.array(tie('value'), { minLength: 1, maxLength: 2 }), {
      minLength: 1,
      maxLength: 3,
    }),
  }),
  value: fc.oneof({ maxDepth: 2 }, fc.constant('text'), tie('node')),
}));
const picks = fc.infiniteStream(fc.nat(3).map((number) => number === 0));

/** A subject in which every name, id, type and value is a mark of its own, and its pointers. */
function subjectOf(shape) {
  let count = 0;
  const mark = () => `mark${count++}x`;
  const pointers = [];
  function write(value, pointer) {
    if (pointer !== '/credentialSubject') pointers.push(pointer);
    if (value === 'text') return mark();
    const written = {
      ...(value.hasId && { id: `urn:example:${mark()}` }),
      ...(value.hasType && { type: mark() }),
    };
    for (const items of value.members) {
      const name = mark();
      written[name] =
        items.length === 1
          ? write(items[0], `${pointer}/${name}`)
          : items.map((item, index) => write(item, `${pointer}/${name}/${index}`));
    }
    return written;
  }
  return { credentialSubject: write(shape, '/credentialSubject'), pointers };
}

for (const [suite, runs] of [
  ['ecdsa-sd-2023', 40],
  ['bbs-2023', 2],
]) {
  test(`${suite}: the bytes that leave hold what is mandatory or chosen, and no more`, async () => {
    const issuer = await createSelectiveIssuer(suite);
    const property = fc.asyncProperty(node, picks, async (shape, stream) => {
      const isPicked = () => stream.next().value;
      const { credentialSubject, pointers } = subjectOf(shape);
      const mandatory = pointers.filter(() => isPicked() && isPicked());
      const base = await issueBase(issuer, draft(issuer, { credentialSubject }), { mandatory });
      const disclosable = await (await judge(base)).disclosable();
      const marksIn = (value) => new Set(JSON.stringify(value).match(MARK));
      assert.deepEqual(marksIn(disclosable), marksIn(credentialSubject));

      const reveal = disclosable.optional.filter(isPicked).map(({ path }) => path);
      const { credential } = await signedOnly(base, { now: NOW, reveal });
      const proofBytes = Buffer.from(credential.proof.proofValue.slice(1), 'base64url');
      assert.deepEqual(
        marksIn([credential, proofBytes.toString('latin1')]),
        marksIn(claimsLeaving(disclosable, reveal)),
      );
      assert.ok(await isAcceptedByPeer(credential));
    });
    await checkProperty(property, runs);
  });
}
