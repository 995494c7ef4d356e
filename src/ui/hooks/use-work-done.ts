import { useEffect, useState } from 'preact/hooks';
import { onNews, type WorkNews } from '../../messaging/news.ts';

/** How far the worker has got with this work. Absent before it reports, and after a lock. */
export function useWorkDone(topic: WorkNews['topic']): number | undefined {
  const [done, setDone] = useState<number>();
  useEffect(
    () =>
      onNews((news) => {
        if (news.topic === topic) setDone(news.done);
        else if (news.topic === 'lock') setDone(undefined);
      }),
    [topic],
  );
  return done;
}
