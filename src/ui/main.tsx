import { createRoot } from 'react-dom/client';
import { purgeDeleted } from '../store/flows';
import { App } from './app';
import { watchFolder } from './project/project-folder';
import { watchReplay } from './replay/replay-state';
import { watchBrowser } from './state/browser-state';
import { watchHandOver } from './state/hand-over';
import { attempt } from './state/toast';
import { forgetOldScreen } from './state/view';
import { followProject } from './verify/project-state';
import './shared/theme.css';
import './shared/controls.css';

/** A deleted flow is kept this long, so that another open editor can still undo the deletion. */
const UNDO_DELETE_MS = 10 * 60_000;

await forgetOldScreen();

const life = new AbortController();
addEventListener('pagehide', () => life.abort());
watchBrowser(life.signal);
watchHandOver(life.signal);
watchFolder(life.signal);
watchReplay(life.signal);
followProject(life.signal);
void attempt(() => purgeDeleted(Date.now() - UNDO_DELETE_MS));
void navigator.storage.persist();

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
