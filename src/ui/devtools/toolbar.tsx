import { Ban, Download, Pause, Play, Plug, Unplug, Upload } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { Button, IconButton } from '../shared/button';
import { openHar, saveHar } from './files';
import { setFaults } from './page';
import { GROUPS, type Group } from './rows';
import { clear, setPanel, setPreserve, togglePause, useCapture, usePanel } from './store';

const LATENCIES = [0, 100, 300, 1000, 3000];
const GROUP_TITLES: Partial<Record<Group, string>> = {
  Server: 'Requests, and callbacks that sent nothing to the page',
  Housekeeping: 'Heartbeats and live reload',
};

export function Toolbar(): ReactElement {
  const { pausedAt, preserve, faults, file, status } = usePanel();
  const isEmpty = useCapture().lines().length === 0;
  const picker = useRef<HTMLInputElement>(null);
  const noPage = file !== undefined || status === 'no page';
  const isPaused = pausedAt !== undefined;
  return (
    <div className="toolbar">
      <IconButton
        icon={isPaused ? Play : Pause}
        label={isPaused ? 'Resume' : 'Pause'}
        disabled={noPage}
        onClick={togglePause}
      />
      <IconButton icon={Ban} label="Clear" disabled={noPage} onClick={clear} />
      <IconButton icon={Upload} label="Open HAR" onClick={() => picker.current?.click()} />
      <IconButton icon={Download} label="Save HAR" disabled={isEmpty} onClick={saveHar} />
      <Search />
      <Filters />
      <label title="Keep the messages when another page loads">
        <input
          type="checkbox"
          checked={preserve}
          disabled={noPage}
          onChange={(event) => setPreserve(event.target.checked)}
        />
        Preserve log
      </label>
      <span className="spacer" />
      <Button
        icon={faults.offline ? Plug : Unplug}
        variant={faults.offline ? 'primary' : 'plain'}
        disabled={noPage || status !== 'watching'}
        onClick={() => setFaults({ offline: !faults.offline })}
      >
        {faults.offline ? 'Restore connection' : 'Drop connection'}
      </Button>
      <select
        aria-label="Added latency"
        value={faults.latency}
        disabled={noPage}
        onChange={(event) => setFaults({ latency: Number(event.target.value) })}
      >
        {LATENCIES.map((ms) => (
          <option key={ms} value={ms}>
            {ms === 0 ? 'No latency' : `+${ms} ms`}
          </option>
        ))}
      </select>
      <input
        ref={picker}
        type="file"
        accept=".har,.json"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) void openHar(target.files[0]);
          target.value = '';
        }}
      />
    </div>
  );
}

function Search(): ReactElement {
  const query = usePanel((state) => state.query);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const stop = new AbortController();
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== '/' || (event.target instanceof HTMLInputElement && event.target.type === 'search')) return;
      event.preventDefault();
      input.current?.select();
    };
    addEventListener('keydown', onKey, { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return (
    <input
      ref={input}
      type="search"
      aria-label="Search"
      placeholder="Search ( / )"
      value={query}
      onChange={(event) => setPanel({ query: event.target.value })}
    />
  );
}

function Filters(): ReactElement {
  const hidden = usePanel((state) => state.hidden);
  const hasServer = useCapture().server.count > 0;
  const groups = (Object.keys(GROUPS) as Group[]).filter((group) => hasServer || group !== 'Server');
  const toggle = (group: Group): void => {
    setPanel({ hidden: hidden.includes(group) ? hidden.filter((other) => other !== group) : [...hidden, group] });
  };
  return (
    <div className="filters" role="group" aria-label="Kinds to show">
      {groups.map((group) => (
        <Button
          key={group}
          variant="plain"
          aria-pressed={!hidden.includes(group)}
          title={GROUP_TITLES[group]}
          onClick={() => toggle(group)}
        >
          {group}
        </Button>
      ))}
    </div>
  );
}
