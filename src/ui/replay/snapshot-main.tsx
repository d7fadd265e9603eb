import { createRoot } from 'react-dom/client';
import '../shared/theme.css';
import './snapshot.css';
import { SnapshotScreen } from './snapshot-screen';

const query = new URLSearchParams(location.search);
const start = {
  flowId: query.get('flowId') ?? '',
  stepId: query.get('stepId') ?? '',
  kind: query.get('kind') === 'recorded' ? 'recorded' : 'replayed',
} as const;

createRoot(document.getElementById('root') as HTMLElement).render(<SnapshotScreen start={start} />);
