import { Script } from './captures';

const TABLE_ROWS = 100;

const row = (id: number) => ({ 0: `row-${id}`, 1: `Customer ${id}`, 2: '0' });

/** A dashboard: a counter, a keyed table, and a feed that is a stream of at most `feedLimit` rows. */
export function dashboard() {
  return {
    s: ['<h1>Orders: ', '</h1><table><tbody>', '</tbody></table><ul id="feed" phx-update="stream">', '</ul>'],
    0: '0',
    1: {
      s: [
        '<tr id="',
        '" class="border-b hover:bg-zinc-50"><td class="p-2">',
        '</td><td class="p-2 text-right">',
        '</td></tr>',
      ],
      k: { ...Array.from({ length: TABLE_ROWS }, (_, id) => row(id)), kc: TABLE_ROWS },
    },
    2: { s: ['<li id="', '">', '</li>'], k: { kc: 0 }, stream: ['0', [], []] },
  };
}

export function dashboardDiff(step: number, feedLimit: number | null = -20) {
  const feed = {
    k: { 0: { 0: `feed-${step}`, 1: `Order ${step} was paid` }, kc: 1 },
    stream: ['0', [[`feed-${step}`, -1, feedLimit]], []],
  };
  return {
    0: String(step),
    1: { k: { [step % TABLE_ROWS]: { 2: String(step) }, kc: TABLE_ROWS } },
    ...(step % 4 === 0 && { 2: feed }),
  };
}

/** A session on the dashboard with this many messages: half are pushes, and half are clicks and their replies. */
export function session(messages: number, feedLimit?: number | null, padding = 0) {
  const script = new Script().join(dashboard());
  for (let step = 1; script.events.length <= messages; step++) {
    const diff = { ...dashboardDiff(step, feedLimit), ...(padding > 0 && { t: String(step).padEnd(padding) }) };
    if (step % 3 === 0 && script.events.length < messages) script.click('refresh', diff);
    else script.push('diff', diff);
  }
  return script.events;
}
