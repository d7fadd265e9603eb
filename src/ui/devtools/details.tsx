import type { KeyboardEvent, ReactElement } from 'react';
import type { Capture } from '../../wire/capture';
import { lastNumber, type Exchange } from '../../wire/exchange';
import { Changes } from './changes';
import { FindingList } from './finding-list';
import { Payload } from './payload';
import { Raw } from './raw';
import { setPanel, useCapture, usePanel, type Tab } from './store';
import { ViewList } from './view-list';

const TABS: Tab[] = ['Changes', 'Payload', 'Raw', 'Views', 'Findings'];
const MOVES: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1 };

export function Details(): ReactElement {
  const capture = useCapture();
  const tab = usePanel((state) => state.tab);
  const selected = usePanel((state) => state.selected);
  const findings = capture.findings.list();

  function onKeyDown(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    if (move === undefined) return;
    const index = (TABS.indexOf(tab) + move + TABS.length) % TABS.length;
    setPanel({ tab: TABS[index] });
    (event.currentTarget.children[index] as HTMLElement).focus();
  }

  return (
    <section className="details" aria-label="Details">
      <div className="tabs" role="tablist" onKeyDown={onKeyDown}>
        {TABS.map((name) => (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={name === tab}
            tabIndex={name === tab ? 0 : -1}
            onClick={() => setPanel({ tab: name })}
          >
            {name} {name === 'Findings' && findings.length > 0 && <span className="count">{findings.length}</span>}
          </button>
        ))}
      </div>
      <div className="tab-panel" role="tabpanel" aria-label={tab}>
        {tab === 'Findings' && <FindingList findings={findings} />}
        {tab === 'Views' && <ViewList capture={capture} selected={selected} />}
        {tab !== 'Findings' && tab !== 'Views' && <MessageTab tab={tab} capture={capture} exchange={selected} />}
      </div>
    </section>
  );
}

function MessageTab({
  tab,
  capture,
  exchange,
}: {
  tab: Tab;
  capture: Capture;
  exchange: Exchange | undefined;
}): ReactElement {
  if (!exchange) return <p className="hint">Select a message to see what it did.</p>;
  if (!exchange.sent && !exchange.received) {
    return <p className="hint">{[exchange.name, exchange.view, exchange.summary].filter(Boolean).join(' · ')}</p>;
  }
  // An exchange changes in place when its reply comes, and the key then starts its tab afresh.
  const key = `${exchange.id} ${lastNumber(exchange)}`;
  if (tab === 'Raw' || exchange.kind === 'broken') return <Raw key={key} exchange={exchange} />;
  const Content = tab === 'Changes' ? Changes : Payload;
  return <Content key={key} capture={capture} exchange={exchange} />;
}
