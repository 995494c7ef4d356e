// A stand-in for an OpenTimestamps calendar that takes digests.
import { buffer } from 'node:stream/consumers';
import { serve } from './server.js';
import { append, inBlock, pendingAt } from './timestamps.js';

/**
 * `digests` logs what was sent. Set `reply` to answer with something else than a proof, and
 * `height` once the calendar is to lead its proofs to that block.
 */
export async function serveCalendar() {
  const headers = { 'access-control-allow-origin': '*' };
  const calendar = await serve({
    async '/digest'(request) {
      calendar.digests.push(new Uint8Array(await buffer(request)));
      const body = Buffer.concat([append('second'), Buffer.of(0x08), pendingAt(calendar.origin)]);
      return { headers, body, ...calendar.reply };
    },
    '/timestamp/*': () =>
      calendar.height
        ? { headers, body: inBlock(calendar.height) }
        : { headers, status: 404, body: 'Pending' },
  });
  calendar.digests = [];
  return calendar;
}
