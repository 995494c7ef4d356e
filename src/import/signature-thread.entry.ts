import { answerChecks } from '../messaging/signature-thread.ts';

addEventListener('message', ({ data }: MessageEvent<MessagePort>) => answerChecks(data));
