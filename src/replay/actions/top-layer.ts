import { windowOf } from './events';

// The browser closes popovers and dialogs for a person's click or Escape, and not for a synthetic one.

const DISMISSABLE = '[popover]:popover-open:not([popover=manual])';

/** What a press of the button on `element` does: it closes what the element is not in, and does not control. */
export function dismissOutside(element: Element): void {
  const { ownerDocument } = element;
  const controlled = element.closest('[popovertarget], [commandfor]');
  const controlledId = controlled?.getAttribute('popovertarget') ?? controlled?.getAttribute('commandfor');
  const open = [...ownerDocument.querySelectorAll<HTMLElement>(DISMISSABLE)];
  const kept = open.filter((popover) => popover.contains(element) || popover.id === controlledId);
  // A submenu may stand outside the menu that holds its button.
  for (const { id } of kept) {
    const buttons = [
      ...ownerDocument.querySelectorAll(`[popovertarget="${CSS.escape(id)}"], [commandfor="${CSS.escape(id)}"]`),
    ];
    kept.push(...open.filter((other) => !kept.includes(other) && buttons.some((button) => other.contains(button))));
  }
  for (const popover of open) if (!kept.includes(popover)) popover.hidePopover();
}

/** What Escape does: it closes the topmost popover, or else the topmost modal dialog. */
export function closeTopmost(document: Document): void {
  const popover = [...document.querySelectorAll<HTMLElement>(DISMISSABLE)].at(-1);
  if (popover) return popover.hidePopover();
  const dialog = [...document.querySelectorAll<HTMLDialogElement>('dialog:modal:not([closedby=none])')].at(-1);
  if (dialog?.dispatchEvent(new (windowOf(dialog).Event)('cancel', { cancelable: true }))) dialog.close();
}
