export const MODIFIERS = ['Alt', 'Control', 'Meta', 'Shift'] as const;

export type Modifier = (typeof MODIFIERS)[number];

/** The modifiers that an event has held down, besides the key that it is about. */
export function modifiersOf(event: KeyboardEvent | MouseEvent): Modifier[] | undefined {
  const held = MODIFIERS.filter((name) => name !== (event as KeyboardEvent).key && event.getModifierState(name));
  return held.length > 0 ? held : undefined;
}

/** The reverse of `modifiersOf`, for a synthetic event. */
export function modifierFlags(
  held: readonly string[] = [],
): Record<`${'alt' | 'ctrl' | 'meta' | 'shift'}Key`, boolean> {
  return {
    altKey: held.includes('Alt'),
    ctrlKey: held.includes('Control'),
    metaKey: held.includes('Meta'),
    shiftKey: held.includes('Shift'),
  };
}
