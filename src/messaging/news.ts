/** What the worker tells open extension pages. Content scripts cannot hear this channel. */
export type News = { topic: 'changed' } | { topic: 'lock' } | WorkNews;

/** How far long work in the worker has got, from 0 to 1. */
export interface WorkNews {
  topic: 'moving' | 'indexing' | 'removing';
  done: number;
}

let channel: BroadcastChannel | undefined;

function newsChannel(): BroadcastChannel {
  return (channel ??= new BroadcastChannel('wallet'));
}

export function announce(news: News): void {
  newsChannel().postMessage(news);
}

/** Returns the function that stops listening. */
export function onNews(listener: (news: News) => void): () => void {
  const stop = new AbortController();
  newsChannel().addEventListener(
    'message',
    ({ data }: MessageEvent<News>) => {
      listener(data);
    },
    { signal: stop.signal },
  );
  return () => {
    stop.abort();
  };
}
