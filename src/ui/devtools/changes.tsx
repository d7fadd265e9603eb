import { ListChecks } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Capture } from '../../wire/capture/capture';
import { REJOIN } from '../../wire/capture/describe';
import { type Exchange, refusalText } from '../../wire/capture/exchange';
import { foldUnchanged } from '../../wire/views/html-diff';
import { isViewTopic } from '../../wire/frames/live-view';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { changedPlaces, changeOf } from './change';
import { HtmlView } from './html-view';
import { assertChange, highlight } from './page';
import { usePanel } from './store';

export function Changes({ capture, exchange }: { capture: Capture; exchange: Exchange }): ReactElement {
  const change = useMemo(() => changeOf(capture, exchange), [capture, exchange]);
  const [isWhole, setWhole] = useState(false);
  const lines = useMemo(
    () => (isWhole ? change?.lines : change && foldUnchanged(change.lines)) ?? [],
    [change, isWhole],
  );
  const canAssert = usePanel((state) => state.recording && !state.file);
  const isRejoin = exchange.name === REJOIN && exchange.kind === 'join' && Boolean(change?.before);
  const count = (kind: string): number => change?.lines.filter((line) => line.change === kind).length ?? 0;
  const [added, removed] = [count('added'), count('removed')];

  if (exchange.problem) return <Notice tone="error">This diff could not be applied. {exchange.problem}</Notice>;
  if (!change) return <p className="hint">{whyNoHtml(exchange)}</p>;
  if (added + removed === 0) {
    return (
      <p className="hint">
        {isRejoin ? 'Nothing was lost: the HTML is as it was before the drop.' : 'The HTML did not change.'}
      </p>
    );
  }

  const { topic, before, after } = change;
  return (
    <>
      {isRejoin && (
        <Notice tone="warning">
          State lost in the rejoin: − is the HTML before the drop, + is the HTML after the rejoin
          {exchange.recoveredAt ? ' and form recovery' : ''}.
        </Notice>
      )}
      <div
        className="toolbar"
        onMouseEnter={() => highlight(topic, changedPlaces(change))}
        onMouseLeave={() => highlight()}
      >
        <span className="added-count">+{added}</span>
        <span className="failed">−{removed}</span>
        <label>
          <input type="checkbox" checked={isWhole} onChange={(event) => setWhole(event.target.checked)} />
          Whole view
        </label>
        <span className="spacer" />
        <Button
          icon={ListChecks}
          variant="plain"
          disabled={!canAssert}
          title={canAssert ? 'Add an assertion to the flow' : 'Record a flow to add assertions to it'}
          onClick={() => void assertChange({ topic, before, after })}
        >
          Assert this change
        </Button>
      </div>
      <HtmlView topic={topic} lines={lines} label="Changes to the HTML" />
    </>
  );
}

function whyNoHtml(exchange: Exchange): string {
  const { topic, status, received, trace, log } = exchange;
  const refusal = refusalText(exchange);
  if (refusal) return refusal;
  if (!isViewTopic(topic)) return 'This is not a LiveView message, so it has no HTML. See Payload.';
  const where = (trace ?? log) ? 'The Server tab' : "The server's log";
  if (status === 'crashed') return `The view crashed before it replied. ${where} has the exception.`;
  if (!received) return 'There is no reply.';
  return "There is no HTML: the view's join was refused or is not in the capture, or the HTML is over the size limit.";
}
