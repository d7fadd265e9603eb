import browser from 'webextension-polyfill';
import type { Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import { elementsOf } from '../../locate/find-step';
import type { TestView } from '../../locate/test-view';
import type { Memory } from '../../record/host';
import type { Recorder } from '../../record/recorder';
import { capture } from '../../replay/snapshot/capture';
import type { KnownSecrets } from '../../secrets/mask';
import type { Moment, Snapshot, SnapshotKey } from '../../replay/snapshot/snapshot';
import { fromPlayer } from '../replay/messages';
import { KEYS } from '../storage/run-state';

/** The recorder looks for a secret in a text's first words only. */
const WINDOW = { words: 40, step: 36 };

type Kept = SnapshotKey & { snapshot: Snapshot };

const stored = new Set<string>();
const unanswered = new Set<Kept>();

/** Takes a snapshot and hands it to the worker. A snapshot that fails never costs a step. */
export function keepSnapshot(
  key: SnapshotKey,
  view: TestView,
  marked: Element[],
  secrets: KnownSecrets,
  moment: Moment,
): void {
  try {
    const snapshot = capture(view, marked, secrets, moment);
    if (!snapshot) return;
    for (const style of Object.keys(snapshot.styles)) if (stored.has(style)) snapshot.styles[style] = null;
    void send({ ...key, snapshot });
  } catch (error) {
    console.error('Plume could not take a snapshot.', error);
  }
}

/** A step in a frame keeps that frame alone. */
export function keepRecorded(flowId: string, step: Step, view: TestView, recorder: Recorder, memory: Memory): void {
  const hasSecrets = Object.keys(memory.secrets).length > 0;
  const answers = new Map<string, boolean>();
  const shows = (text: string): boolean => {
    const answer = answers.get(text) ?? piecesOf(text).some((piece) => recorder.showsSecret(piece));
    answers.set(text, answer);
    return answer;
  };
  const secrets = {
    values: [],
    isSecretField: (field: Element) => recorder.isSecret(field),
    shows: hasSecrets ? shows : undefined,
  };
  const isBefore = isAction(step) && !(step.lands && step.lands.by !== 'tab');
  const isTop = window === top;
  const inFrame = 'target' in step && step.target ? { ...step, target: { ...step.target, frames: undefined } } : step;
  keepSnapshot({ flowId, stepId: step.id, kind: 'recorded' }, view, elementsOf(isTop ? step : inFrame, view), secrets, {
    isBefore,
  });
}

async function send(kept: Kept): Promise<void> {
  unanswered.add(kept);
  addEventListener('pagehide', leaveUnanswered);
  try {
    if (await fromPlayer.send('keep', kept)) for (const key of Object.keys(kept.snapshot.styles)) stored.add(key);
    else stored.clear();
    unanswered.delete(kept);
  } catch {
    leaveUnanswered();
  }
}

/** A message to a stopped worker is lost when the page leaves, and a write to storage is not. */
function leaveUnanswered(): void {
  const entries = [...unanswered].map((kept) => [`${KEYS.leftSnapshot}${kept.stepId}`, kept]);
  unanswered.clear();
  if (entries.length > 0 && browser.runtime?.id)
    browser.storage.session.set(Object.fromEntries(entries)).catch(() => undefined);
}

/** The text itself, its runs of words, and what stands between the punctuation of a URL or of JSON. */
function piecesOf(text: string): string[] {
  const words = text.trim().split(/\s+/);
  const runs = Array.from({ length: Math.ceil(words.length / WINDOW.step) }, (_, index) =>
    words.slice(index * WINDOW.step, index * WINDOW.step + WINDOW.words).join(' '),
  );
  const parts = /[=&?:"/]/.test(text)
    ? text.split(/[=&?:"/]/).filter((part) => part.length > 2 && part.length < 200)
    : [];
  const decoded = parts
    .filter((part) => /[%+]/.test(part))
    .map((part) => new URLSearchParams(`_=${part}`).get('_') ?? '');
  return [...new Set([text, ...runs, ...parts, ...decoded])];
}
