/**
 * A template that carries any text safely. Inside `<xmp>` nothing is markup but its own end tag,
 * so the text is cut in the middle of each of those, and the slot joins the pieces again.
 */
export function rawTemplate(tag: string, attributes = ''): string {
  return `<template${attributes}><xmp>${tag.replace(/(<\/xm)(p)/gi, '$1</xmp><xmp>$2')}</xmp></template>`;
}
