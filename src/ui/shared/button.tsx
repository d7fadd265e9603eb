import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';

export const ICON_SIZE = 16;

interface ButtonProps extends ComponentProps<'button'> {
  icon?: LucideIcon;
  variant?: 'outlined' | 'primary' | 'plain';
}

export function Button({
  icon: Icon,
  variant = 'outlined',
  className = '',
  children,
  ...rest
}: ButtonProps): ReactElement {
  return (
    <button type="button" className={`button ${variant} ${className}`} {...rest}>
      {Icon && <Icon size={ICON_SIZE} aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  /** The accessible name and the tooltip. */
  label: string;
}

export function IconButton({ icon: Icon, label, className = '', ...rest }: IconButtonProps): ReactElement {
  return (
    <button type="button" className={`icon-button ${className}`} aria-label={label} title={label} {...rest}>
      <Icon size={ICON_SIZE} aria-hidden />
    </button>
  );
}
