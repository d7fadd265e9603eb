import { EllipsisVertical, type LucideIcon } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useId, useLayoutEffect, useRef, useState } from 'react';
import { ICON_SIZE, IconButton } from './button';

const MARGIN = 4;

export interface MenuItem {
  label: string;
  icon: LucideIcon;
  /** The keys that do the same. */
  keys?: string;
  disabled?: boolean;
  run(): unknown;
}

interface MenuProps {
  label: string;
  items: MenuItem[];
  tabIndex?: number;
}

export function Menu({ label, items, tabIndex }: MenuProps): ReactElement {
  const id = useId();
  const [open, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const menu = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!open || !button.current || !menu.current) return;
    place(menu.current, button.current.getBoundingClientRect());
    enabledItems(menu.current)[0]?.focus();
  }, [open]);

  const close = (): void => {
    menu.current?.hidePopover();
    button.current?.focus();
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    event.stopPropagation();
    if (event.key === 'Tab') return close();
    const all = enabledItems(event.currentTarget);
    const at = all.indexOf(event.target as HTMLElement);
    const to = { ArrowDown: (at + 1) % all.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    // Left alone, Escape would close the whole popup.
    if (event.key === 'Escape') close();
    else if (to === undefined) return;
    else all.at(to)?.focus();
    event.preventDefault();
  };

  return (
    <>
      <IconButton
        ref={button}
        icon={EllipsisVertical}
        label={label}
        tabIndex={tabIndex}
        aria-haspopup="menu"
        popoverTarget={id}
      />
      <div
        ref={menu}
        id={id}
        className="menu"
        popover="auto"
        role="menu"
        aria-label={label}
        onToggle={(event) => setOpen(event.newState === 'open')}
        onKeyDown={onKeyDown}
      >
        {open &&
          items.map(({ label, icon: Icon, keys, disabled, run }) => (
            <button
              key={label}
              type="button"
              role="menuitem"
              tabIndex={-1}
              disabled={disabled}
              onClick={() => {
                close();
                run();
              }}
            >
              <Icon size={ICON_SIZE} aria-hidden />
              {label}
              {keys && <kbd aria-hidden>{keys}</kbd>}
            </button>
          ))}
      </div>
    </>
  );
}

function enabledItems(menu: HTMLElement): HTMLElement[] {
  return [...menu.querySelectorAll<HTMLElement>('button:enabled')];
}

/** Below the button if it fits there, and otherwise above. */
function place(menu: HTMLElement, anchor: DOMRect): void {
  const fitsBelow = anchor.bottom + menu.offsetHeight + MARGIN <= innerHeight;
  menu.style.top = `${fitsBelow ? anchor.bottom : Math.max(MARGIN, anchor.top - menu.offsetHeight)}px`;
  menu.style.left = `${Math.max(MARGIN, anchor.right - menu.offsetWidth)}px`;
}
