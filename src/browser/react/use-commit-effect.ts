import { useEffect, useLayoutEffect } from 'react';

/** `useLayoutEffect`, without the warning that React 18 gives for it on a server, where no effect runs. */
export const useCommitEffect = typeof document === 'undefined' ? useEffect : useLayoutEffect;
