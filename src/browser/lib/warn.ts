const said = new Set<string>();

/** Tells the publisher about a mistake, once however often it recurs. */
export function warn(message: string): void {
  if (said.has(message)) return;
  said.add(message);
  console.warn(`deferred-slot: ${message}`);
}
