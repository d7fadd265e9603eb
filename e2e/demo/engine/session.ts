import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { z } from 'zod';

const COOKIE = '_demo_key';

export const flashSchema = z.object({ info: z.string().optional(), error: z.string().optional() });
const sessionSchema = z.object({ csrf: z.string(), user: z.string().optional(), flash: flashSchema.optional() });

export type Session = z.infer<typeof sessionSchema>;

/** Phoenix signs its tokens. The demo guards nothing, so it only encodes them. */
export function toToken(data: object): string {
  return Buffer.from(JSON.stringify(data)).toString('base64url');
}

export function fromToken<Data>(schema: z.ZodType<Data>, token: string | null | undefined): Data | undefined {
  try {
    return schema.parse(JSON.parse(Buffer.from(token ?? '', 'base64url').toString()));
  } catch {
    return undefined;
  }
}

export function readSession(request: IncomingMessage): Session {
  const token = new RegExp(`(?:^|; )${COOKIE}=([^;]*)`).exec(request.headers.cookie ?? '')?.[1];
  return fromToken(sessionSchema, token) ?? { csrf: randomBytes(24).toString('base64url') };
}

export function sessionCookie(session: Session): string {
  return `${COOKIE}=${toToken(session)}; Path=/; HttpOnly; SameSite=Lax`;
}

/** An id in the style of those that LiveView makes up. */
export function phxId(): string {
  return `phx-${randomBytes(12).toString('base64url')}`;
}
