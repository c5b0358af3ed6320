/** In CSS pixels, from the top left of the page. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Paint {
  /** `content` is what a slot counts as an ad. `decoration` is a background colour or a border. */
  kind: 'content' | 'decoration';
  box: Box;
  /** The styles that change its pixels but not its box. */
  look: Record<string, string>;
}

/** What a node itself puts on the screen, apart from its children. */
export function paintOf(node: Node): Paint | undefined {
  const MEDIA = /^(img|iframe|video|canvas|svg|embed|object|input|select|textarea|button)$/;
  const BEACON_SIZE = 2;
  const isText = node.nodeType === Node.TEXT_NODE;
  const element = isText ? (node.parentElement ?? (node.parentNode as ShadowRoot).host) : (node as Element);
  const view = node.ownerDocument?.defaultView;
  if (!element || !view) return undefined;

  const range = node.ownerDocument!.createRange();
  range.selectNodeContents(node);
  const { x, y, width, height } = (isText ? range : element).getBoundingClientRect();
  const style = view.getComputedStyle(element);
  if (Math.min(width, height) <= BEACON_SIZE || style.visibility !== 'visible') return undefined;
  if (style.display !== 'contents' && !element.checkVisibility({ opacityProperty: true })) return undefined;
  const box = { x: x + view.scrollX, y: y + view.scrollY, width, height };
  if (box.x + width <= 0 || box.y + height <= 0) return undefined;

  if (isText) {
    const look = { color: style.color, 'font-weight': style.fontWeight, 'font-style': style.fontStyle };
    return node.nodeValue!.trim() ? { kind: 'content', box, look } : undefined;
  }
  const look = { 'background-color': style.backgroundColor };
  const isBroken = element.localName === 'img' && !(element as HTMLImageElement).naturalWidth;
  const isMedia = MEDIA.test(element.localName) || style.backgroundImage.includes('url(');
  if (isMedia && !isBroken) return { kind: 'content', box, look };
  const isDecorated = style.backgroundColor !== 'rgba(0, 0, 0, 0)' || /[1-9]/.test(style.borderWidth);
  const isCanvas = /^(html|body)$/.test(element.localName);
  return (isMedia || isDecorated) && !isCanvas ? { kind: 'decoration', box, look } : undefined;
}
