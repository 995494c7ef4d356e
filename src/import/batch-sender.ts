import { beginOnlineCheck, type OnlineCheck } from '../messaging/online-check.ts';
import { canPostParcels, postParcel } from '../messaging/parcel.ts';
import { sendRequest } from '../messaging/send.ts';
import { callUntil, onceUnlocked } from '../messaging/worker.ts';
import type { Offer, SaveResult } from '../wallet/model.ts';
import type { Sender } from './save-inputs.ts';

/** Fewer credentials than this are not worth starting a thread for. */
const BULK_CREDENTIALS = 200;
/** From this size on, a batch is cheaper to post than to write as JSON. */
const PARCEL_BYTES = 256 * 1024;

/** Has the worker save batches. A large one goes as a parcel, and a long one with a thread for signatures. */
export class BatchSender implements Sender {
  readonly batchSize = 2000;
  readonly #signal: AbortSignal;
  readonly #check: OnlineCheck;
  #thread?: Worker;
  #postsParcels = false;

  /** `signal` ends a wait for the passphrase. A batch that the worker has taken is still saved. */
  constructor(signal: AbortSignal) {
    this.#signal = signal;
    this.#check = beginOnlineCheck(signal);
  }

  send(offers: Offer[], keepInvalid: boolean): Promise<SaveResult> {
    const { checkId } = this.#check;
    const all = offers.flatMap(({ credentials }) => credentials);
    const isBulk = this.#thread !== undefined || all.length >= BULK_CREDENTIALS;
    // Batches that go different ways could arrive out of order.
    this.#postsParcels ||=
      isBulk || all.reduce((sum, { length }) => sum + length, 0) >= PARCEL_BYTES;
    if (!this.#postsParcels || !canPostParcels())
      return callUntil(this.#signal)('save', { offers, keepInvalid, checkId });

    return onceUnlocked(async () => {
      const thread = isBulk ? this.#lendThread() : undefined;
      const parcel = await postParcel(
        { offers, keepInvalid, checkId, thread },
        thread ? [thread] : [],
      );
      return (await sendRequest({ call: 'save', parcel })) as SaveResult;
    }, this.#signal);
  }

  #lendThread(): MessagePort {
    const { port1, port2 } = new MessageChannel();
    (this.#thread ??= new Worker('/signature-thread.js')).postMessage(port1, [port1]);
    return port2;
  }

  close(): void {
    this.#thread?.terminate();
    this.#check.end();
  }
}
