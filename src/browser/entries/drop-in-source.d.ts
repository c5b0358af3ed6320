declare module 'virtual:drop-in-source' {
  /** The text of the built drop-in. */
  const source: string;
  export default source;
}
