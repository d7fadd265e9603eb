import { UserError } from '../../common/user-error';
import { recordedId } from '../../flow/combobox';
import { stepSentence } from '../../flow/sentence';
import { addReconnectStep } from '../../record/motions';
import { secretKindOfField } from '../../secrets/fields';
import { circumstancesOf } from '../../replay/circumstances';
import type { Played } from '../../replay/command';
import type { DialogAnswer, PageCalls, PlayerHost } from '../../replay/host';
import { Player } from '../../replay/player';
import { part } from '../page/overlay';
import { answerPageCalls, listenToPageCalls } from '../page/page-calls';
import type { PageServices } from '../page/services';
import { keepSnapshot } from '../snapshots/keep';
import { sessionArea } from '../storage/areas';
import { KEYS, type Run } from '../storage/run-state';
import { dropConnection, restoreConnection } from '../tap/control';
import { listenToTap } from '../tap/listen';
import { Departure } from './departure';
import { withWindowShown } from './hidden-window';
import { type Answer, fromPlayer, toPlayer } from './messages';

/** How soon a worker that Chrome has stopped in mid-run is woken. */
const HEARTBEAT_MS = 1000;
const MAX_TIMES = 1000;

/** Plays the steps that the worker sends to this tab. Until one comes, it only notes navigations. */
export function startPagePlayer(services: PageServices): void {
  if (window !== top) return;
  const { overlay, resident, signal } = services;
  const departure = new Departure(resident);
  let player: Player | undefined;
  let latest: { key: string; played: Promise<Answer>; controller: AbortController } | undefined;
  let answering: AbortController | undefined;
  let heartbeat: number | undefined;

  const answerDialogs = (answer: DialogAnswer, inner = document): PageCalls => {
    answering?.abort();
    answering = new AbortController();
    const calls: PageCalls = { dialogs: 0 };
    for (const each of new Set([document, inner])) {
      answerPageCalls(answer, answering.signal, each);
      listenToPageCalls(
        (call) => (call.kind === 'open' ? (calls.opens = call.url) : call.kind === 'fetch' || calls.dialogs++),
        answering.signal,
        each,
      );
    }
    return calls;
  };

  const release = (): void => {
    if (heartbeat === undefined) return;
    latest?.controller.abort();
    answering?.abort();
    player?.release();
    clearInterval(heartbeat);
    latest = answering = heartbeat = undefined;
    overlay.draw('replay', []);
  };

  const engage = (): void => {
    const beat = (): unknown =>
      fromPlayer.send('isPlaying', null).then(
        (isOn) => isOn || release(),
        () => undefined,
      );
    heartbeat ??= window.setInterval(beat, HEARTBEAT_MS);
    if (!answering) answerDialogs({ accepted: true });
  };

  toPlayer.listen(
    {
      play(command) {
        if (latest?.key === command.key) return latest.played;
        latest?.controller.abort();
        engage();
        if (!command.acted) announce(services, stepSentence(command.step));
        if (services.replayed.push({ time: command.acted?.time ?? Date.now(), step: command.step }) > MAX_TIMES)
          services.replayed.shift();
        player ??= new Player(hostFor(services, departure, answerDialogs));
        const controller = new AbortController();
        const played = withWindowShown(player.play(command, controller.signal)).then(withCircumstances);
        latest = { key: command.key, controller, played };
        return latest.played;
      },
      release,
      recordReconnect() {
        if (!document.querySelector('[data-phx-session]'))
          throw new UserError('This page has no LiveView, so there is no socket to drop.');
        if (!addReconnectStep(services.serverPage())) throw new UserError('Plume is not recording this tab.');
        dropSocket();
      },
    },
    signal,
  );
  addEventListener('pagehide', release, { signal });
  signal.addEventListener('abort', release);

  // The worker may have been stopped while this page was loading, and then nothing else would wake it.
  const joinRun = async (): Promise<void> => {
    const run = await sessionArea.read<Run>(KEYS.run);
    if (run?.status === 'running' && (await fromPlayer.send('isPlaying', null))) engage();
  };
  joinRun().catch(() => undefined);
  resident.onShown(() => void joinRun().catch(() => undefined));
}

function hostFor(services: PageServices, departure: Departure, answerDialogs: PlayerHost['answerDialogs']): PlayerHost {
  const view: PlayerHost['view'] = () => services.serverPage().view();
  return {
    window,
    view,
    answerDialogs,
    dropSocket,
    listenToSocket: (handler) => listenToTap(handler, services.signal),
    shownAt: () => services.resident.shownAt,
    isLeaving: () => departure.isLeaving(),
    noteActed: (acted) => sessionArea.write(KEYS.acted, acted),
    snapshot({ flowId, step, secrets }, marked, moment) {
      const known = { values: Object.values(secrets), isSecretField: (field: Element) => !!secretKindOfField(field) };
      keepSnapshot({ flowId, stepId: recordedId(step.id), kind: 'replayed' }, view(), marked, known, moment);
    },
  };
}

function withCircumstances(played: Played): Answer {
  return played.kind === 'failed' ? { ...played, circumstances: circumstancesOf(document) } : played;
}

function dropSocket(): void {
  dropConnection();
  restoreConnection();
}

function announce({ overlay }: PageServices, sentence: string): void {
  if (document.readyState !== 'loading') overlay.draw('replay', [part('status asserting', `Replaying: ${sentence}`)]);
}
