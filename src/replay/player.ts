import { messageOf } from '../common/user-error';
import { resolveValue } from '../secrets/stand-ins';
import type { ActionStep, AssertionStep } from '../flow/step';
import { isAction, isAssertion, isFieldStep, targetOf } from '../flow/step-kinds';
import { describeNear, elementsOf } from '../locate/find-step';
import { noteUse, whyNotUsable } from './actionable';
import { perform, type Scene } from './actions/perform';
import { Pointer } from './actions/pointer';
import { whyUntrue } from './assertions';
import { type Acted, type Command, type Failure, patienceFor, type Played } from './command';
import { type Aftermath, whyErrorPage, whyNotBegun, whyNotLanded } from './effects';
import { describeSought, findElement } from './find-element';
import type { PageCalls, PlayerHost } from './host';
import { Readiness } from './readiness';
import { assertionRepairs, byLikeness, targetRepairs } from './repairs';
import { hideValues } from '../secrets/mask';
import { type Obstacle, Stuck, Waiter } from './waiter';

type Elements = Pick<Scene, 'element' | 'destination'>;

/** Plays steps in one document, one at a time. */
export class Player {
  readonly #readiness: Readiness;
  readonly #pointer = new Pointer();
  #waiter: Waiter | undefined;
  #form: HTMLFormElement | null | undefined;

  constructor(private readonly host: PlayerHost) {
    this.#readiness = new Readiness(host);
    host.listenToSocket((event) => {
      this.#readiness.socket.take(event);
      this.#waiter?.wake();
    });
  }

  /** `signal` ends the step when the document goes or the run is cancelled. */
  async play(command: Command, signal: AbortSignal): Promise<Played> {
    const { step } = command;
    const waiter = (this.#waiter = new Waiter(this.host.window, signal));
    try {
      const calls = isAction(step) ? await this.#act(step, command, waiter) : undefined;
      if (isAssertion(step)) await this.#assert(step, command, waiter);
      if (step.type === 'open_browser') await this.#idle(command, waiter);
      const showsResult = !isAction(step) || step.type === 'visit';
      if (showsResult && (command.snapshots || step.type === 'open_browser'))
        this.host.snapshot(command, elementsOf(step, this.host.view()), { isBefore: false });
      const { pathname, search } = this.host.window.location;
      return { kind: 'passed', path: pathname + search, opens: calls?.opens };
    } catch (error) {
      if (signal.aborted) return { kind: 'left' };
      const obstacle = error instanceof Stuck ? error.obstacle : { message: `Plume failed: ${messageOf(error)}` };
      return { kind: 'failed', failure: this.#explain(obstacle, command) };
    }
  }

  /** Leaves the page to the person. */
  release(): void {
    this.#pointer.release();
  }

  async #assert(step: AssertionStep, command: Command, waiter: Waiter): Promise<void> {
    await this.#idle(command, waiter, () => {
      const view = this.host.view();
      const untrue = whyUntrue(step, view);
      if (!untrue) return undefined;
      const repairs =
        'path' in step ? undefined : () => assertionRepairs(step, untrue.near ?? [], view, command.settings);
      return { ...untrue, repairs, ms: untrue.isFinal ? 0 : patienceFor(step, command.timeout) };
    });
  }

  async #act(step: ActionStep, command: Command, waiter: Waiter): Promise<PageCalls | undefined> {
    const { host } = this;
    const { acted, before, calls } = command.acted ? { acted: command.acted } : await this.#do(step, command, waiter);
    const aftermath: Aftermath = {
      step,
      acted,
      before,
      host,
      timeout: command.timeout,
      socket: this.#readiness.socket,
    };
    if (calls && step.dialog?.accepted === false && calls.dialogs === 0)
      throw new Stuck({ message: `The page did not ask "${step.dialog.message}", so the step could not refuse.` });
    await waiter.until(() => whyNotBegun(aftermath));
    await this.#idle(command, waiter, () => whyErrorPage(aftermath) ?? whyNotLanded(aftermath));
    return calls;
  }

  async #do(
    step: ActionStep,
    command: Command,
    waiter: Waiter,
  ): Promise<{ acted: Acted; before?: Aftermath['before']; calls?: PageCalls }> {
    const { host } = this;
    const { socket } = this.#readiness;
    let found: Elements = {};
    const look = (): Obstacle | undefined => this.#look(step, command, (found = {}));
    await this.#idle(command, waiter, look);
    const acted = { key: command.key, time: Date.now(), from: host.window.location.href };
    await host.noteActed(acted);
    // A patch may have come in that moment.
    if (Object.values(found).some((element) => !element.isConnected)) await this.#idle(command, waiter, look);

    const { element } = found;
    if (command.snapshots) host.snapshot(command, Object.values(found), { isBefore: true });
    const { accepted = true, answer } = step.dialog ?? {};
    const text = answer === undefined ? undefined : resolveValue(answer, command.secrets);
    const calls = host.answerDialogs({ accepted, text }, element?.ownerDocument);
    const before = { element, joins: socket.joins, entry: host.window.navigation.currentEntry?.key };
    socket.mark();
    const scene = { host, command, waiter, calls, pointer: this.#pointer, form: this.#form, ...found };
    const changed = await perform(step, scene);
    if (element) noteUse(element);
    if (isFieldStep(step)) this.#form = (element as HTMLInputElement).form;
    if (step.type !== 'hover' && !isFieldStep(step)) this.#pointer.release();

    // A form's request starts in a task of its own, and a JS command ends in the second frame.
    await waiter.nextTask();
    const isLocal = socket.sent.length === 0 && !host.isLeaving() && !isFieldStep(step);
    for (let frame = 0; isLocal && frame < 2; frame++) await waiter.nextFrame();
    return { acted, before: { ...before, changed }, calls };
  }

  /** Fills `found` with the step's elements, or says what is in the way. */
  #look(step: ActionStep, { timeout, settings }: Command, found: Elements): Obstacle | undefined {
    const target = targetOf(step);
    if (!target) return undefined;
    const view = this.host.view();
    const ms = patienceFor(step, timeout);
    const own = findElement(step, target, view);
    if ('message' in own) return { ...own, ms, repairs: () => targetRepairs(step, own.near ?? [], view, settings) };
    found.element = own.element;
    if (step.type === 'drag') {
      const other = findElement(step, step.to, view);
      if ('message' in other) return { ...other, ms };
      found.destination = other.element;
    }
    return whyNotUsable(step, own.element, this.#pointer, ms);
  }

  /** Waits until LiveView has nothing left to do, and `then` finds nothing in the way. */
  #idle({ timeout }: Command, waiter: Waiter, then?: () => Obstacle | undefined): Promise<void> {
    const since = Date.now();
    return waiter.until(() => this.#readiness.obstacle(timeout, since) ?? then?.());
  }

  #explain({ message, near = [], repairs }: Omit<Obstacle, 'ms'>, command: Command): Failure {
    const { step, secrets } = command;
    const view = this.host.view();
    const ranked = byLikeness(near, ('text' in step ? step.text : targetOf(step)?.name) ?? '');
    const closest = ranked
      .slice(0, 1)
      .flatMap((each) => (each.ownerDocument.defaultView ? each : (view.inBrowser(each) ?? [])));
    this.host.snapshot(command, closest, { isBefore: true, hasFailed: true });
    const hide = (text: string): string => hideValues(text, Object.values(secrets));
    const isClean = (data: unknown): boolean => hide(JSON.stringify(data)) === JSON.stringify(data);
    return {
      message: hide(message),
      sought: describeSought(step),
      near: describeNear(ranked).map(hide),
      messages: this.#readiness.socket.lines().map(hide),
      repairs: (repairs?.() ?? []).filter(isClean),
    };
  }
}
