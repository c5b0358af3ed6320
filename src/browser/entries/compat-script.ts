import postscribe from './compat.js';

declare const define: { (name: string, needs: [], make: () => unknown): void; amd?: object } | undefined;

Object.assign(window, { postscribe });
// By name, because RequireJS throws at a nameless module that a script tag has loaded.
if (typeof define === 'function' && define.amd) define('postscribe', [], () => postscribe);
