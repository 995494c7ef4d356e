import { beginOnlineCheck, type OnlineCheck } from '../messaging/online-check.ts';
import { canPostParcels, postParcel } from '../messaging/parcel.ts';
import { sendRequest } from '../messaging/send.ts';
import { callUntil, onceUnlocked } from '../messaging/worker.ts';
import type { Offer, SaveResult } from '../wallet/model.ts';
import type { Sender } from './save-inputs.ts';

/** Fewer credentials than this are not worth starting a thread for. */
const BULK_CREDENTIALS = 200;

/** Has the worker save batches. A large one goes as a parcel, with a thread to check signatures on. */
export class BatchSender implements Sender {
  readonly batchSize = 2000;
  readonly #signal: AbortSignal;
  readonly #check: OnlineCheck;
  #thread?: Worker;

  /** `signal` ends a wait for the passphrase. A batch that the worker has taken is still saved. */
  constructor(signal: AbortSignal) {
    this.#signal = signal;
    this.#check = beginOnlineCheck(signal);
  }

  send(offers: Offer[], keepInvalid: boolean): Promise<SaveResult> {
    const { checkId } = this.#check;
    const count = offers.reduce((sum, { credentials }) => sum + credentials.length, 0);
    // Batches that go different ways could arrive out of order.
    const isBulk = this.#thread !== undefined || count >= BULK_CREDENTIALS;
    if (!isBulk || !canPostParcels())
      return callUntil(this.#signal)('save', { offers, keepInvalid, checkId });

    return onceUnlocked(async () => {
      const { port1, port2: thread } = new MessageChannel();
      (this.#thread ??= new Worker('/signature-thread.js')).postMessage(port1, [port1]);
      const parcel = await postParcel({ offers, keepInvalid, checkId, thread }, [thread]);
      return (await sendRequest({ call: 'save', parcel })) as SaveResult;
    }, this.#signal);
  }

  close(): void {
    this.#thread?.terminate();
    this.#check.end();
  }
}
