/** The element that holds a tag's output. */
export const CONTENT = 'deferred-content';
