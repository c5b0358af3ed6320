import { useSyncExternalStore } from 'react';

const neverChanges = () => () => {};

/** Whether this render makes a server's HTML or hydrates it. Those are the two for which React takes the last answer. */
export function useIsServerHtml(): boolean {
  return useSyncExternalStore(
    neverChanges,
    () => false,
    () => true,
  );
}
