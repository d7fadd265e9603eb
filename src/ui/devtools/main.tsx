import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import '../shared/theme.css';
import './details.css';
import { watchPage } from './page';
import { Panel } from './panel';
import './panel.css';
import { watchServer } from './server/project';
import './server/server.css';

function followTheme(name: string): void {
  document.documentElement.dataset.theme = name === 'dark' ? 'dark' : 'light';
}

// Opened in a tab of its own, the panel has no page to watch, and still reads HAR files.
if (chrome.devtools) {
  followTheme(chrome.devtools.panels.themeName);
  chrome.devtools.panels.setThemeChangeHandler(followTheme);
  watchPage(chrome.devtools.inspectedWindow.tabId);
  watchServer();
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <Panel />
  </StrictMode>,
);
