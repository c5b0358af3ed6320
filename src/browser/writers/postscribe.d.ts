declare module 'postscribe' {
  export interface WriteStream {
    write(...input: (string | ((document: Document) => void))[]): void;
    _writeImpl(html: string): void;
    _insertCursor(element: HTMLElement, id: string): void;
  }

  interface Options {
    autoFix: boolean;
    releaseAsync: boolean;
    afterAsync(): void;
    beforeWriteToken(token: unknown): unknown;
    error(error: unknown): void;
  }

  const postscribe: { WriteStream: new (root: Element, options: Options) => WriteStream };
  export default postscribe;
}
