import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { ICON_SIZE } from './button';

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };

export type Tone = keyof typeof ICONS;

interface NoticeProps {
  tone?: Tone;
  /** Set for a notice that answers an action, so that screen readers say it. */
  role?: 'alert' | 'status';
  children: ReactNode;
}

export function Notice({ tone = 'info', role, children }: NoticeProps): ReactElement {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={role}>
      <Icon size={ICON_SIZE} aria-hidden />
      <div>{children}</div>
    </div>
  );
}
