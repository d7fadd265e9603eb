/** Gives a function that has `run` called once after a delay, however often it is called meanwhile. */
export function throttled(run: () => void, delay: () => number): () => void {
  let isPending = false;
  return () => {
    if (isPending) return;
    isPending = true;
    setTimeout(() => {
      isPending = false;
      run();
    }, delay());
  };
}
