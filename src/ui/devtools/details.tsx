import type { ReactElement } from 'react';
import type { Capture } from '../../wire/capture/capture';
import { type Exchange, isServerLine, lastNumber } from '../../wire/capture/exchange';
import { Tabs } from '../shared/tabs';
import { Changes } from './changes';
import { FindingList } from './finding-list';
import { Payload } from './payload';
import { Raw } from './raw';
import { ServerTab } from './server/server-tab';
import { setPanel, type Tab, useCapture, usePanel } from './store';
import { ViewList } from './view-list';

const TABS: Tab[] = ['Changes', 'Server', 'Payload', 'Raw', 'Views', 'Findings'];

export function Details(): ReactElement {
  const capture = useCapture();
  const tab = usePanel((state) => state.tab);
  const selected = usePanel((state) => state.selected);
  const findings = capture.allFindings();
  const tabs = TABS.map((id) => ({
    id,
    title: (
      <>
        {id} {id === 'Findings' && findings.length > 0 && <span className="count">{findings.length}</span>}
      </>
    ),
  }));

  return (
    <section className="details" aria-label="Details">
      <Tabs<Tab> label="Views of the message" tabs={tabs} selected={tab} onSelect={(tab) => setPanel({ tab })}>
        {tab === 'Findings' && <FindingList findings={findings} />}
        {tab === 'Views' && <ViewList capture={capture} selected={selected} />}
        {tab !== 'Findings' && tab !== 'Views' && <MessageTab tab={tab} capture={capture} exchange={selected} />}
      </Tabs>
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
  if (tab === 'Server') return <ServerTab key={exchange.id} exchange={exchange} />;
  if (isServerLine(exchange)) return <p className="hint">This line has no frames on the socket. See Server.</p>;
  if (!exchange.sent && !exchange.received) {
    return <p className="hint">{[exchange.name, exchange.view, exchange.summary].filter(Boolean).join(' · ')}</p>;
  }
  // An exchange changes in place when its reply comes, and the key then starts its tab afresh.
  const key = `${exchange.id} ${lastNumber(exchange)}`;
  if (tab === 'Raw' || exchange.kind === 'broken') return <Raw key={key} exchange={exchange} />;
  const Content = tab === 'Changes' ? Changes : Payload;
  return <Content key={key} capture={capture} exchange={exchange} />;
}
