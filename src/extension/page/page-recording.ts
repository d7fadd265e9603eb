import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { messageOf } from '../../common/user-error';
import type { Edit } from '../../flow/edit';
import { stepSentence } from '../../flow/sentence';
import type { Step } from '../../flow/step';
import type { Opening } from '../../record/host';
import { Recorder } from '../../record/recorder';
import { fromPage } from '../messages';
import { watchOpening } from '../navigation/openings';
import { keepRecorded } from '../snapshots/keep';
import { Journal } from '../storage/journal';
import { readRecording, type Recording, watchRecording } from '../storage/recording-state';
import { readMemory, SharedMemory } from '../storage/shared-memory';
import { startAssertMode } from './assert-mode';
import { otherSiteFrames, isOtherSiteFrame, isReachable } from './frames';
import { listenToPageCalls } from './page-calls';
import { type PageServices, whenParsed } from './services';

/** The name of the user who works in an incognito window. */
const SECOND_SESSION = 'second';
const REPLY_MS = 1500;
const GREETING_MS = 500;
const POLL_MS = 25;

interface Active {
  flowId: string;
  recorder: Recorder;
  journal: Journal;
  controller: AbortController;
  asserting?: AbortController;
  /** The latest step when assert mode began. */
  beforeAsserting?: string;
}

/** Starts and stops this frame's recorder as the stored recording changes. */
export class PageRecording {
  #active: Active | undefined;
  #recording: Recording | undefined;
  #tabId: number | undefined;
  #greeted: string | undefined;
  #latest: Step | undefined;
  #greeting: Promise<unknown> = Promise.resolve();
  /** The document has just been loaded or restored, and no recorder has seen it yet. */
  #isNewDocument: boolean;
  #updating: Promise<void> = Promise.resolve();

  constructor(
    private readonly services: PageServices,
    isNewDocument: boolean,
  ) {
    const { resident, signal } = services;
    this.#isNewDocument = isNewDocument;
    if (!isReachable()) return;
    // Asked for beside the recording, so that a page's first click does not wait for two reads in turn.
    let early: ReturnType<typeof readMemory> | undefined = readMemory().catch(() => undefined);
    watchRecording((recording) => {
      void this.#queue(recording, early);
      early = undefined;
    }, signal);
    resident.onShown(() => {
      this.#stop();
      this.#isNewDocument = true;
      this.#greeted = undefined;
      void this.refresh();
    });
    signal.addEventListener('abort', () => this.#stop());
  }

  get recorder(): Recorder | undefined {
    return this.#active?.recorder;
  }

  async refresh(): Promise<void> {
    await this.#queue(await readRecording());
  }

  /** Waits a moment for the server's last reply, since the last step's assertions come from it. */
  async flush(): Promise<void> {
    const deadline = Date.now() + REPLY_MS;
    await this.#updating;
    await this.#greeting;
    while (this.recorder?.isWaiting && Date.now() < deadline) await sleep(POLL_MS);
    await this.recorder?.flush();
    await this.#active?.journal.flush();
  }

  #queue(recording: Recording | undefined, memory?: ReturnType<typeof readMemory>): Promise<void> {
    const update = (): Promise<void> => this.#update(recording, memory).catch((error: unknown) => this.#fail(error));
    return (this.#updating = this.#updating.then(update));
  }

  async #update(recording: Recording | undefined, early?: ReturnType<typeof readMemory>): Promise<void> {
    this.#recording = recording;
    if (recording && this.#greeted !== recording.flowId) this.#greet(recording.flowId);
    const isOn = recording !== undefined && !recording.paused && recording.origins.includes(window.origin);
    if (!isOn || this.#active?.flowId !== recording.flowId) this.#stop();
    if (isOn && !this.#active) await this.#start(recording, early);
    // The worker may yet add this origin, when a recorded tab has come here.
    if (!recording || recording.paused || isOn) this.#isNewDocument = false;

    if (recording && this.#active) this.#followAsserting(this.#active, recording);
    whenParsed(() => this.#showStatus(), this.services.signal);
  }

  #followAsserting(active: Active, { asserting, settings }: Recording): void {
    if (!asserting) {
      active.asserting?.abort();
      active.asserting = undefined;
    } else if (!active.asserting) {
      active.asserting = new AbortController();
      active.beforeAsserting = this.#latest?.id;
      startAssertMode(this.services, active.recorder, settings, active.asserting.signal);
    }
  }

  async #start(
    { flowId, baseUrl, settings, snapshots, isPrivate = false }: Recording,
    early?: ReturnType<typeof readMemory>,
  ): Promise<void> {
    const stored = (await early) ?? (await readMemory());
    // Without its memory the recording is one from before a restart, which the worker is about to end.
    if (stored?.flowId !== flowId) return;
    const controller = new AbortController();
    const { signal } = controller;
    const memory = new SharedMemory(stored, signal);
    const journal = new Journal(flowId, (error) => this.#fail(error));
    const write = (edit: Edit): void => {
      journal.write(edit);
      if (edit.op === 'insert' && snapshots)
        keepRecorded(flowId, edit.step, this.services.serverPage().view(), recorder, memory.get());
      if (edit.op === 'insert' && edit.after === undefined) this.#latest = edit.step;
      if (edit.op === 'update' && edit.id === this.#latest?.id) this.#latest = { ...this.#latest, ...edit.set } as Step;
      requestAnimationFrame(() => this.#showStatus());
    };
    const listen = this.services.hub.listener(signal);
    const session = browser.extension.inIncognitoContext === isPrivate ? undefined : SECOND_SESSION;
    const shared = {
      memory: memory.get.bind(memory),
      remember: memory.set.bind(memory),
      watchOpening: (handler: (opening: Opening) => void) => watchOpening(handler, signal),
    };
    const host = { window, baseUrl, settings, session, tabId: () => this.#tabId, listen, write, signal, ...shared };
    const recorder = new Recorder(host, this.services.serverPage(), this.#isNewDocument);
    this.#active = { flowId, recorder, journal, controller };

    listenToPageCalls((call) => recorder.notePageCall(call), signal);
    for (const type of ['blur', 'focus'] as const) listen(type, () => setTimeout(() => this.#showStatus()));
    if (!this.#isNewDocument) return;
    // Until the worker has named this tab, the visit would be given to the tab that was used last.
    const anchor = (): void => recorder.anchor();
    void this.#greeting.then(() => signal.aborted || whenParsed(anchor, signal));
    navigation.addEventListener('navigate', () => document.readyState === 'loading' || anchor(), { signal });
  }

  #stop(): void {
    this.#active?.asserting?.abort();
    this.#active?.controller.abort();
    this.#active = this.#latest = undefined;
  }

  #greet(flowId: string): void {
    this.#greeted = flowId;
    const learn = ({ tabId }: { tabId: number | undefined }): void => void (this.#tabId = tabId);
    // A worker that is being stopped loses the message. The steps do not depend on it.
    const answered = fromPage.send('hello', null).then(learn, () => (this.#greeted = undefined));
    this.#greeting = Promise.race([answered, sleep(GREETING_MS)]);
  }

  #showStatus(): void {
    const { overlay } = this.services;
    const recording = this.#recording;
    if (window !== top || document.readyState === 'loading' || !browser.runtime?.id) return;
    if (!recording?.origins.includes(window.origin)) return overlay.status(undefined);
    if (!this.#active) return overlay.status(recording.paused ? 'Plume is paused' : undefined, 'idle');
    if (isOtherSiteFrame(document.activeElement)) {
      return overlay.status(
        `Plume cannot record in a frame from another site (${otherSiteFrames().join(', ')})`,
        'idle',
      );
    }
    if (recording.asserting) {
      const added =
        this.#latest && this.#latest.id !== this.#active.beforeAsserting
          ? `Added: ${stepSentence(this.#latest)}. `
          : '';
      return overlay.status(`${added}Click an element to assert on it. Esc goes back to recording.`, 'asserting');
    }
    overlay.status(this.#latest ? `Recording: ${stepSentence(this.#latest)}` : 'Recording');
  }

  #fail(error: unknown): void {
    this.#stop();
    this.#recording = undefined;
    console.error('Plume has stopped recording this page.', error);
    if (browser.runtime?.id) this.services.overlay.status(`Plume cannot record this page: ${messageOf(error)}`, 'idle');
  }
}
