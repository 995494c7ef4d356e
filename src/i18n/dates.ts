/** A moment in UTC, as evidence is quoted. Text that is no date is given back as it is. */
export function formatTime(iso: string): string {
  const time = new Date(iso);
  if (Number.isNaN(time.getTime())) return iso;
  const format = {
    dateStyle: 'medium',
    timeStyle: 'short',
    timeZone: 'UTC',
    hourCycle: 'h23',
  } as const;
  return `${time.toLocaleString(undefined, format)} UTC`;
}
