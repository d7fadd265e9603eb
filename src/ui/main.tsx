import { useLiveQuery } from 'dexie-react-hooks';
import type { ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import { listFlows } from '../store/flows';
import './shared/theme.css';

function Library(): ReactElement {
  const flows = useLiveQuery(listFlows) ?? [];
  return (
    <ul aria-label="Flows">
      {flows.map((flow) => (
        <li key={flow.id}>{flow.name}</li>
      ))}
    </ul>
  );
}

createRoot(document.getElementById('root') as HTMLElement).render(<Library />);
