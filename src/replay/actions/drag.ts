import type { Waiter } from '../waiter';
import { BUBBLES, windowOf } from './events';
import { centreOf, type Point, type Pointer, reveal } from './pointer';

const MOVES = 5;
/** Sorting libraries swap two items once the pointer is past the middle of the other. */
const OVERSHOOT = 0.2;
const HANDLE = '[data-handle], [data-drag-handle], [class*=handle]';

/** By HTML drag and drop where the element is draggable, and by pointer events alone where a script follows those. */
export async function drag(pointer: Pointer, source: Element, target: Element, waiter: Waiter): Promise<void> {
  reveal(target);
  reveal(source);
  const grip = source.querySelector(HANDLE) ?? source;
  const start = centreOf(grip);
  const end = pointPast(start, target);
  pointer.moveTo(grip, start);
  pointer.down(grip, start);
  // Some libraries make the element draggable only now.
  await waiter.nextFrame();
  const native = grip.closest('[draggable=true]');
  if (native) return dragNatively(native, target, start, end, waiter);

  for (let move = 1; move <= MOVES; move++) {
    const between = (key: keyof Point): number => start[key] + ((end[key] - start[key]) * move) / MOVES;
    pointer.moveTo(move === MOVES ? target : grip, {
      clientX: between('clientX'),
      clientY: between('clientY'),
      buttons: 1,
    });
    await waiter.nextFrame();
  }
  pointer.up(target, end);
}

async function dragNatively(source: Element, target: Element, start: Point, end: Point, waiter: Waiter): Promise<void> {
  const view = windowOf(source);
  const dataTransfer = new view.DataTransfer();
  const send = (element: Element, type: string, point: Point): boolean =>
    element.dispatchEvent(new view.DragEvent(type, { ...BUBBLES, ...point, view, dataTransfer }));
  if (!send(source, 'dragstart', start)) return;
  await waiter.nextFrame();
  send(source, 'drag', end);
  send(target, 'dragenter', end);
  const isWelcome = !send(target, 'dragover', end);
  await waiter.nextFrame();
  send(target, isWelcome ? 'drop' : 'dragleave', end);
  send(source, 'dragend', end);
}

function pointPast(from: Point, target: Element): Point {
  const { clientX, clientY } = centreOf(target);
  const { width, height } = target.getBoundingClientRect();
  return {
    clientX: clientX + Math.sign(clientX - from.clientX) * width * OVERSHOOT,
    clientY: clientY + Math.sign(clientY - from.clientY) * height * OVERSHOOT,
  };
}
