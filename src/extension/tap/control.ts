import { sendCommand } from './protocol';

/** Cuts this frame's Phoenix sockets as a network fault would, and keeps them down until `restoreConnection`. */
export function dropConnection(): void {
  sendCommand({ name: 'drop' });
}

/** The page's client then reconnects by itself, at once. */
export function restoreConnection(): void {
  sendCommand({ name: 'restore' });
}

/** Adds this much to every round trip. Zero turns it off. */
export function setLatency(ms: number): void {
  sendCommand({ name: 'latency', ms });
}
