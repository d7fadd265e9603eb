import { checksum } from '../../common/checksum';
import { rulesIn } from '../../locate/style-rules';

const MAX_PICTURE_PIXELS = 480;
/**
 * The browser gives back `mask: var(--icon); mask-repeat: no-repeat` as empty longhands. Phoenix draws each heroicon
 * that way, with the picture in a variable of the same rule.
 */
const LOST_IMAGE = /((--[\w-]+): url\([^{}]*?(?:mask|background)-image: );/g;

export interface Style {
  key: string;
  text: string;
}

const sheets = new WeakMap<CSSStyleSheet, { count: number; style: Style }>();
const pictures = new WeakMap<HTMLImageElement, { source: string; picture: Picture | undefined }>();

/** A sheet's rules as text, with what it imports. The browser hides those of a sheet from another origin. */
export function rulesOf(sheet: CSSStyleSheet): string[] {
  const rules = rulesIn(sheet).flatMap((rule) => {
    const imported = (rule as CSSImportRule).styleSheet;
    return imported ? rulesOf(imported) : [rule.cssText.replace(LOST_IMAGE, '$1var($2);')];
  });
  if (sheet.disabled) return [];
  return sheet.media.length > 0 ? [`@media ${sheet.media.mediaText} {${rules.join('\n')}}`] : rules;
}

export function styleOf(sheet: CSSStyleSheet): Style {
  const count = rulesIn(sheet).length;
  const known = sheets.get(sheet);
  if (known?.count === count) return known.style;
  const text = rulesOf(sheet).join('\n');
  const style = { key: keyOf(text), text };
  sheets.set(sheet, { count, style });
  return style;
}

interface Picture extends Style {
  id: string;
}

/** A small copy of a loaded image, as a rule, so that it shows with the app closed. */
export function pictureOf(image: HTMLImageElement, attribute: string): Picture | undefined {
  if (!image.complete || image.naturalWidth === 0) return undefined;
  const known = pictures.get(image);
  if (known?.source === image.currentSrc) return known.picture;
  const data = drawn(image);
  const id = keyOf(data ?? '');
  const picture = data ? { id, key: `p${id}`, text: `[${attribute}="${id}"] { content: url("${data}"); }` } : undefined;
  pictures.set(image, { source: image.currentSrc, picture });
  return picture;
}

function drawn(image: HTMLImageElement): string | undefined {
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(1, MAX_PICTURE_PIXELS / Math.max(width, height));
  const canvas = image.ownerDocument.createElement('canvas');
  Object.assign(canvas, { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
  try {
    canvas.getContext('2d', { willReadFrequently: true })?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL('image/webp', 0.7);
  } catch {
    // The image is from another origin.
    return undefined;
  }
}

/** Every flow's styles share one table, so 32 bits would be too few. */
function keyOf(text: string): string {
  return [text, text.slice(text.length >> 1)].map(checksum).join('') + text.length.toString(36);
}
