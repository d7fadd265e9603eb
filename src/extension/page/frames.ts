/** Whether this frame and every frame above it are of one origin, so that a flow can name a way to it. */
export function isReachable(frame: Window = window): boolean {
  return frame === frame.top || (frame.frameElement !== null && isReachable(frame.parent));
}

export function isOtherSiteFrame(element: Element | null): element is HTMLIFrameElement {
  return element?.localName === 'iframe' && (element as HTMLIFrameElement).contentDocument === null;
}

/** The origins of the frames that a person can see and Plume cannot enter. */
export function otherSiteFrames(): string[] {
  const frames = [...document.querySelectorAll('iframe')].filter(
    (frame) => isOtherSiteFrame(frame) && frame.checkVisibility(),
  );
  return [...new Set(frames.map(({ src }) => (/^https?:/.test(src) ? new URL(src).origin : 'a sandboxed frame')))];
}
