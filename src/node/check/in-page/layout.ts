export interface Offset {
  x: number;
  y: number;
}

export type Layout = ReturnType<typeof createLayout>;

/** Changes the layout of a page that has finished, in order to measure it. */
export function createLayout() {
  /** Takes a node out of the layout, and returns the step that puts it back. */
  function hide(node: Node): () => void {
    if (node instanceof Text) {
      const { data } = node;
      node.data = '';
      return () => node.appendData(data);
    }
    if (!(node instanceof HTMLElement || node instanceof SVGElement)) return () => {};
    const style = node.getAttribute('style');
    const { cssText } = node.style;
    node.style.setProperty('display', 'none', 'important');
    return () => {
      node.style.cssText = cssText;
      // Chromium writes the attribute only when it is read, and would otherwise put an empty one back.
      if (style === null && node.getAttribute('style') !== null) node.removeAttribute('style');
    };
  }

  function finishAnimations(): void {
    for (const animation of document.getAnimations()) {
      if (animation.effect?.getComputedTiming().endTime === Infinity || !animation.playbackRate) animation.cancel();
      else animation.finish();
    }
  }

  /** Measures while `hidden` take no space. An element that is shown again restarts its animations. */
  function without<Result>(hidden: Node[], measure: () => Result): Result {
    const restorers = hidden.map(hide);
    const result = measure();
    for (const restore of restorers) restore();
    finishAnimations();
    return result;
  }

  const range = new Range();
  function positionOf(node: Node): Offset {
    range.selectNodeContents(node);
    const { x, y } = (node instanceof Element ? node : range).getBoundingClientRect();
    return { x: x + scrollX, y: y + scrollY };
  }

  return { hide, without, positionOf, finishAnimations };
}
