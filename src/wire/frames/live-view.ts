// What LiveView's topics and messages mean.

import { isObject, type JsonObject, objectOf } from '../../common/json';
import { type Message, responseOf } from './frame';

const VIEW_PREFIX = 'lv:';
const REDIRECTS = ['redirect', 'live_redirect'];

export function isViewTopic(topic: string): boolean {
  return topic.startsWith(VIEW_PREFIX);
}

export function isUploadTopic(topic: string): boolean {
  return topic.startsWith('lvu:');
}

/** A view's topic is named after the id of its container. */
export function topicOf(containerId: string): string {
  return VIEW_PREFIX + containerId;
}

export function containerIdOf(topic: string): string {
  return topic.slice(VIEW_PREFIX.length);
}

/** A join of a view that has been mounted before, as after a crash or a dropped connection. */
export function isRejoin({ event, payload }: Message): boolean {
  const mounts = objectOf(objectOf(payload).params)._mounts;
  return event === 'phx_join' && typeof mounts === 'number' && mounts > 0;
}

/** How a received message sends the browser elsewhere. A refused join ends in a page load, and a refused patch in a join. */
export function redirectIn(message: Message): 'reply' | 'push' | undefined {
  const response = responseOf(message);
  const isRefusedJoin = objectOf(message.payload).status === 'error' && message.ref === message.joinRef;
  if (isRefusedJoin || response.link_redirect === true || REDIRECTS.some((key) => key in response)) return 'reply';
  return REDIRECTS.includes(message.event) ? 'push' : undefined;
}

/** The diff that a received message carries: a join's `rendered`, a reply's `diff`, or a pushed one. */
export function diffOf(message: Message): JsonObject | undefined {
  if (!isViewTopic(message.topic)) return undefined;
  const response = responseOf(message);
  const diff = message.event === 'diff' ? message.payload : (response.rendered ?? response.diff);
  return isObject(diff) ? diff : undefined;
}
