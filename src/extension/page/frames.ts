/** Whether this frame and every frame above it are of one origin, so that a flow can name a way to it. */
export function isReachable(frame: Window = window): boolean {
  return frame === frame.top || (frame.frameElement !== null && isReachable(frame.parent));
}

export function isForeign(element: Element | null): element is HTMLIFrameElement {
  return element?.localName === 'iframe' && (element as HTMLIFrameElement).contentDocument === null;
}

/** The origins of the frames that a person can see and Plume cannot enter. */
export function foreignFrames(): string[] {
  const frames = [...document.querySelectorAll('iframe')].filter(
    (frame) => isForeign(frame) && frame.checkVisibility(),
  );
  return [...new Set(frames.map(({ src }) => (/^https?:/.test(src) ? new URL(src).origin : 'a sandboxed frame')))];
}
