export interface Settings {
  /** The first record id. All tables and sandboxes share one sequence. */
  firstId: number;
  /** Start with a few products. A sandbox is always empty. */
  seeded: boolean;
  /** Delays each page and socket frame by 0 to `maxMs`. Frames keep their order. */
  latency: { seed: number; maxMs: number };
  /** Events and controller actions whose handler does nothing. */
  broken: string[];
  /** Extra pages by path, served as they are for any method. */
  pages: Record<string, string>;
  /** `false` takes the `/sandbox` route away. */
  sandbox: false | { timeoutMs: number };
  transport: 'websocket' | 'longpoll';
  /** The only password that logs in. Without it, any of 8 characters or more does. */
  password?: string;
}

export type DemoOptions = Partial<Settings> & { port?: number };

export const DEFAULTS: Settings = {
  firstId: 1,
  seeded: false,
  latency: { seed: 1, maxMs: 0 },
  broken: [],
  pages: {},
  sandbox: { timeoutMs: 15_000 },
  transport: 'websocket',
};
