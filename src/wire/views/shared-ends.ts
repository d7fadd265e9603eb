/** How many items two lists or strings share at the start, and how many more at the end. */
export function sharedEnds<T>(
  a: ArrayLike<T>,
  b: ArrayLike<T>,
  isSame: (a: T | undefined, b: T | undefined) => boolean = Object.is,
): [head: number, tail: number] {
  const most = Math.min(a.length, b.length);
  let head = 0;
  while (head < most && isSame(a[head], b[head])) head++;
  let tail = 0;
  while (head + tail < most && isSame(a[a.length - 1 - tail], b[b.length - 1 - tail])) tail++;
  return [head, tail];
}
