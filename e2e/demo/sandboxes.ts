import { randomBytes } from 'node:crypto';
import { Store } from './store';

const METADATA = /^BeamMetadata \([\w=-]+\)$/;

/** As in `Phoenix.Ecto.SQL.Sandbox`, the metadata must be all that follows the last slash. */
export function metadataOf(userAgent = ''): string | undefined {
  return METADATA.exec(userAgent.split('/').at(-1) ?? '')?.[0];
}

export class Sandboxes {
  readonly stores = new Map<string, Store>();

  constructor(private readonly nextId: () => number) {}

  /** The timeout counts from now and is never renewed. */
  open(timeoutMs: number): string {
    const metadata = `BeamMetadata (${randomBytes(31).toString('base64url')}==)`;
    this.stores.set(metadata, new Store(this.nextId));
    setTimeout(() => this.stores.has(metadata) && this.close(metadata), timeoutMs).unref();
    return metadata;
  }

  get(metadata: string): Store {
    const store = this.stores.get(metadata);
    if (!store) throw new Error('DBConnection.OwnershipError: this sandbox session has ended or expired.');
    return store;
  }

  close(metadata: string): void {
    this.get(metadata).isClosed = true;
    this.stores.delete(metadata);
  }
}
