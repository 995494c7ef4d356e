export function* batchesOf<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** Batches whose sizes add up to `limit` at most. A larger item travels alone. */
export function* batchesBySize<T>(
  items: Iterable<T>,
  limit: number,
  sizeOf: (item: T) => number,
): Generator<T[]> {
  let batch: T[] = [];
  let total = 0;
  for (const item of items) {
    if (batch.length > 0 && total + sizeOf(item) > limit) {
      yield batch;
      [batch, total] = [[], 0];
    }
    batch.push(item);
    total += sizeOf(item);
  }
  if (batch.length > 0) yield batch;
}
