import { isObject, type JsonObject, objectOf } from '../../common/json';
import { byteLength } from '../../common/units';
import type { Frame } from './exchange';
import { type Message, responseOf } from '../frames/frame';
import { diffOf, isViewTopic } from '../frames/live-view';
import { viewNameIn } from '../views/view-name';

export interface Usage {
  renders: number;
  bytes: number;
}

/** One life of a view, from a join's reply to the next. Component ids start afresh with each. */
export interface Mount extends Usage {
  topic: string;
  name: string;
  joinRef: string | null;
  socket: string;
  /** The number of the join's reply. */
  from: number;
  components: Map<number, Usage>;
}

/** Names the views, and counts how often and how heavily each one and its components render. */
export class Mounts {
  #names = new Map<string, Pick<Mount, 'name' | 'joinRef'>>();
  #byTopic = new Map<string, Mount[]>();

  /** After live navigation, the previous view's last messages still come on the same topic. */
  nameOf({ topic, joinRef }: Message): string {
    const mount = this.#byTopic
      .get(topic)
      ?.slice(-2)
      .findLast((each) => each.joinRef === joinRef);
    const latest = this.#names.get(topic);
    return (latest?.joinRef === joinRef ? latest : (mount ?? latest))?.name ?? topic;
  }

  /** The mount that the topic had after that message. */
  at(topic: string, number: number): Mount | undefined {
    return this.#byTopic.get(topic)?.findLast((mount) => mount.from <= number);
  }

  joining(message: Message): void {
    // After live navigation the join still carries the first page's token, so its module would be the wrong one.
    const { session, redirect } = objectOf(message.payload);
    if (!isViewTopic(message.topic)) return;
    const name =
      typeof redirect === 'string' ? /^\w+:\/\/[^/]*([^?#]{0,200})/.exec(redirect)?.[1] : viewNameIn(session);
    this.#names.set(message.topic, { name: name ?? message.topic, joinRef: message.joinRef });
  }

  received(message: Message, frame: Frame): void {
    const diff = diffOf(message);
    if (!diff) return;
    const { topic } = message;
    const mounts = this.#byTopic.get(topic) ?? [];
    if (isObject(responseOf(message).rendered)) {
      const { socket } = frame.event;
      mounts.push({
        topic,
        name: this.nameOf(message),
        joinRef: message.joinRef,
        socket,
        from: frame.number,
        renders: 0,
        bytes: 0,
        components: new Map(),
      });
      this.#byTopic.set(topic, mounts);
    }
    const mount = mounts.at(-1);
    if (mount) count(mount, diff, frame.bytes);
  }

  /** Forgets the mounts that ended before that message. */
  forget(number: number, known: (topic: string) => boolean): void {
    for (const [topic, mounts] of this.#byTopic) {
      mounts.splice(
        0,
        mounts.findLastIndex((mount) => mount.from <= number),
      );
      if (known(topic) || mounts.some((mount) => mount.from > number)) continue;
      this.#byTopic.delete(topic);
      this.#names.delete(topic);
    }
  }
}

function count(mount: Mount, diff: JsonObject, bytes: number): void {
  mount.bytes += bytes;
  if ('s' in diff || Object.keys(diff).some((key) => /^\d/.test(key))) mount.renders++;
  for (const [cid, own] of Object.entries(objectOf(diff.c))) {
    const usage = mount.components.get(Number(cid)) ?? { renders: 0, bytes: 0 };
    mount.components.set(Number(cid), usage);
    usage.renders++;
    usage.bytes += jsonSize(own);
  }
}

function jsonSize(value: unknown): number {
  try {
    return byteLength(JSON.stringify(value));
  } catch {
    // Nested deeper than the stack, under a key that the merge never read.
    return 0;
  }
}
