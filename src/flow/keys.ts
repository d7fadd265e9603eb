import type { StepOf } from './step';

/** The modifiers, then the key. */
export function keyNames(step: StepOf<'press' | 'submit'>): string[] {
  return step.type === 'submit' ? ['Enter'] : [...(step.modifiers ?? []), step.key];
}

/** As a person writes it, such as `Control+Space`. */
export function keysText(step: StepOf<'press'>): string {
  return keyNames(step)
    .map((name) => (name === ' ' ? 'Space' : name))
    .join('+');
}
