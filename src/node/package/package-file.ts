import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** A file of this package, found by the package's own name so that it works from source and from a build alike. */
export const packageFilePath = (path: string) => createRequire(import.meta.url).resolve(`deferred-slot/${path}`);

export const readPackageFile = (path: string) => readFileSync(packageFilePath(path), 'utf8');
