/** Hosts as people give them: several at once, in capitals, or pasted with a scheme, a port, a path or `*.`. */
export function parseHosts(values: string[] = []): string[] {
  return values
    .flatMap((value) => value.split(/[\s,]+/))
    .filter(Boolean)
    .map((value) => {
      const host = /^(?:(?:https?:)?\/\/)?(?:\*?\.)?([\w.-]+)(?::\d+)?(?:\/.*)?$/i.exec(value)?.[1];
      if (!host) throw new Error(`"${value}" is not a host, such as ads.example.com`);
      return host.toLowerCase();
    });
}
