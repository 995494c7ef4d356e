/** A function that runs each step that it is given once the one before has ended. */
export function createQueue(): <T>(step: () => T | Promise<T>) => Promise<T> {
  let lastStep: Promise<unknown> = Promise.resolve();
  return (step) => {
    const result = lastStep.then(step);
    // Not the result itself, which may be large.
    lastStep = Promise.allSettled([result]).then(() => {});
    return result;
  };
}
