import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';

export const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

/** Serves a local app over https, with a self-signed certificate like that of `mix phx.gen.cert`. */
export async function behindHttps(url: string) {
  const args = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -keyout - -out -'.split(' ');
  const pem = spawnSync('openssl', args).stdout;
  const sockets = new Set<net.Socket>();
  const server = tls.createServer({ key: pem, cert: pem }, (outer) => {
    const inner = net.connect(Number(new URL(url).port), '127.0.0.1');
    for (const socket of [outer, inner]) sockets.add(socket.on('error', () => socket.destroy()));
    outer.pipe(inner).pipe(outer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `https://localhost:${(server.address() as net.AddressInfo).port}`,
    close() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
