const PAUSES_IN_SECONDS = [1, 5, 15, 40];

/** Repeats a download that throws. npm repeats a refused request, but not a reply that breaks off. */
export async function retried(download) {
  for (const seconds of PAUSES_IN_SECONDS) {
    try {
      return await download();
    } catch (error) {
      console.warn(`${error.message}\nTrying again in ${seconds} s…`);
      await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
    }
  }
  return download();
}
