import postscribe from './compat.js';

declare const define: { (name: string, needs: [], make: () => unknown): void; amd?: object } | undefined;

Object.assign(window, { postscribe });
// The module is given a name, because RequireJS throws when a script tag loads one that has none.
if (typeof define === 'function' && define.amd) define('postscribe', [], () => postscribe);
