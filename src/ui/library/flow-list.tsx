import { FileCode } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { counted } from '../../common/units';
import type { FlowSummary } from '../../store/flows';
import { RunAllButton } from '../replay/replay-buttons';
import { Button } from '../shared/button';
import { show } from '../state/view';
import { FlowItem } from './flow-item';

export function FlowList({ flows }: { flows: FlowSummary[] }): ReactElement {
  const [query, setQuery] = useState('');
  const [ticked, setTicked] = useState<string[]>([]);
  const words = fold(query).split(/\s+/);
  const found = flows.filter(({ name, baseUrl }) => words.every((word) => fold(`${name} ${baseUrl}`).includes(word)));
  const selected = ticked.filter((id) => flows.some((flow) => flow.id === id));

  return (
    <>
      <div className="library-search">
        <input
          type="search"
          aria-label="Search flows"
          placeholder={`Search ${counted(flows.length, 'flow')}`}
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
        <RunAllButton
          flowIds={selected.length > 0 ? selected : found.map(({ id }) => id)}
          label={selected.length > 0 ? 'Run selected' : 'Run all'}
        />
      </div>
      {found.length ? (
        <ul className="flow-list" aria-label="Flows">
          {found.map((flow) => (
            <FlowItem
              key={flow.id}
              flow={flow}
              selected={selected.includes(flow.id)}
              onSelect={(on) => setTicked(on ? [...selected, flow.id] : selected.filter((id) => id !== flow.id))}
            />
          ))}
        </ul>
      ) : (
        <p className="empty" role="status">
          No flow matches &quot;{query}&quot;.
        </p>
      )}
      {selected.length > 0 && (
        <div className="toolbar bottom-bar">
          <span className="spacer">{selected.length} selected</span>
          <Button variant="plain" onClick={() => setTicked([])}>
            Clear
          </Button>
          <Button variant="primary" icon={FileCode} onClick={() => show({ name: 'module', ids: selected })}>
            Export as one module
          </Button>
        </div>
      )}
    </>
  );
}

function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}
