/** Such as `products flow`, or `products flow 2` where that is taken. A name is also the name of a test's file. */
export function defaultName({ pathname, hostname }: URL, taken: string[]): string {
  const words = pathname.split('/').filter((segment) => /^[a-z][a-z_-]*$/i.test(segment));
  const site = hostname === 'localhost' || /^\d/.test(hostname) ? 'home' : hostname;
  const base = `${words.join(' ').replace(/[_-]/g, ' ') || site} flow`;
  let name = base;
  for (let number = 2; taken.includes(name); number++) name = `${base} ${number}`;
  return name;
}

export function isDefaultName(name: string): boolean {
  return / flow(?: \d+)?$/.test(name);
}
