import { ArrowLeft, PanelRight, Settings } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import { RecordingBar } from './recording/recording-bar';
import { StorageNotice } from './recording/storage-notice';
import { ReplayBar } from './replay/replay-bar';
import { IconButton } from './shared/button';
import { handOver, IS_POPUP } from './state/hand-over';
import { type Screen, show, useView } from './state/view';
import { ProjectBar } from './verify/project-bar';

interface ScreenFrameProps {
  title: string;
  /** Stands in the header in place of the title. */
  heading?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** What every screen has: the header, and the state of the recording. */
export function ScreenFrame({ title, heading, actions, children }: ScreenFrameProps): ReactElement {
  const screen = useView((view) => view.screen);
  const headingRef = useRef<HTMLHeadingElement>(null);
  // The control that led here is gone, and the keyboard would otherwise be left nowhere.
  useEffect(() => {
    if (document.activeElement === document.body) headingRef.current?.focus();
  }, []);
  const back: Screen = screen.name === 'settings' ? screen.from : { name: 'library' };

  return (
    <>
      <header className="toolbar app-header">
        {screen.name === 'library' ? (
          <img src="/icons/plume.svg" alt="" width={20} height={20} />
        ) : (
          <IconButton
            icon={ArrowLeft}
            label={back.name === 'library' ? 'All flows' : 'Back'}
            onClick={() => show(back)}
          />
        )}
        <h1 ref={headingRef} tabIndex={-1} className={heading ? 'visually-hidden' : undefined}>
          {title}
        </h1>
        {heading}
        {IS_POPUP && <IconButton icon={PanelRight} label="Open in the side panel" onClick={() => handOver()} />}
        {screen.name !== 'settings' && (
          <IconButton icon={Settings} label="Settings" onClick={() => show({ name: 'settings', from: screen })} />
        )}
        {actions}
      </header>
      <main className="screen">
        <ProjectBar />
        <RecordingBar />
        <ReplayBar />
        <StorageNotice />
        {children}
      </main>
    </>
  );
}
