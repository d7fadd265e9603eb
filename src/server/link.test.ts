import { once } from 'node:events';
import net from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { awaitProbe } from './link';
import { whyNotStarted } from './mix';

function frame(text) {
  const header = Buffer.alloc(4);
  header.writeUInt32BE(Buffer.byteLength(text));
  return Buffer.concat([header, Buffer.from(text)]);
}

async function open() {
  const doorway = await awaitProbe();
  onTestFinished(doorway.close);
  const [port, key] = doorway.address.split(':');
  const connect = (greeting) => {
    const socket = net.connect(Number(port), '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    socket.write(frame(greeting));
    return socket;
  };
  return { doorway, port, key, connect };
}

test('a request such as a page makes gets no answer, and once the probe is in, nothing listens', async () => {
  const { doorway, port, key, connect } = await open();
  await expect(fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body: key })).rejects.toThrow();
  await once(connect('0'.repeat(key.length)).resume(), 'close');

  const probe = connect(key);
  const link = await doorway.connected;
  void link.ask('flush', null).catch(() => undefined);
  expect(String((await once(probe, 'data'))[0])).toContain('"op":"flush"');
  await expect(once(connect(key), 'connect')).rejects.toThrow(/ECONNREFUSED/);
});

test('answers and events arrive whole, however they are cut', async () => {
  const { doorway, key, connect } = await open();
  const probe = connect(key).resume();
  const link = await doorway.connected;
  const events = [];
  link.listen((event) => events.push(event));
  const [first, second] = [link.ask('format', { source: '', file: '' }), link.ask('flush', null)];
  const messages = [
    { event: 'job', worker: 'é' },
    { id: 1, value: 'é'.repeat(100_000) },
    { id: 2, error: 'No.' },
  ];
  const bytes = Buffer.concat(messages.map((message) => frame(JSON.stringify(message))));
  for (const [from, to] of [[0, 2], [2, 30], [30]])
    await new Promise((done) => probe.write(bytes.subarray(from, to), done));

  await expect(second).rejects.toThrow('No.');
  expect(await first).toBe(messages[1].value);
  expect(events).toEqual([messages[0]]);
});

test('a question fails when the app ends before it answers', async () => {
  const { doorway, key, connect } = await open();
  const probe = connect(key);
  const asked = (await doorway.connected).ask('flush', null);
  probe.resume().end();
  await expect(asked).rejects.toThrow('The app has stopped');
});

test.each([
  ['ENOENT', '', /cannot find mix/],
  [undefined, 'the dependency is not available, run "mix deps.get"', /Run "mix deps.get" in shop/],
  [undefined, '== Compilation error in file lib/shop.ex ==', /does not compile[^]*lib\/shop.ex/],
  [undefined, '** (RuntimeError) SECRET is missing', /Mix ended[^]*SECRET is missing/],
])('mix ending with %s %j is explained', (code, printed, message) => {
  expect(whyNotStarted(code, printed, { folder: 'shop', env: 'dev' })).toMatch(message);
});
