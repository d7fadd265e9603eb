import { Component, type ReactNode } from 'react';
import { messageOf } from '../common/user-error';
import { Button } from './shared/button';
import { Notice } from './shared/notice';
import { show } from './state/view';

/** The editor reopens on its last screen, so a screen that cannot be drawn must leave a way out. */
export class CrashGuard extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    const leave = (): void => {
      show({ name: 'library' });
      location.reload();
    };
    return (
      <main className="pane">
        <Notice tone="error" role="alert">
          Plume could not show this screen: {this.state.message}
          <Button onClick={leave}>Back to all flows</Button>
        </Notice>
      </main>
    );
  }
}
