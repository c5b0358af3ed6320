/** Why a script counts as failed. */
export type ErrorCode = 'load-failed' | 'missing-name' | 'syntax-error' | 'hidden-error' | 'script-threw';

/** What may have made the result wrong, though nothing failed. */
export type WarningCode = 'ran-too-soon' | 'script-disabled' | 'late-for-library';

/** Why a tag was stopped before its end. */
export type StopCode = 'limit-passed' | 'add-on-missing' | 'writer-failed' | 'frame-status-invalid';

/** Something that went wrong. Programs read its `code`, which is stable; people read its `message`, which is not. */
export interface Problem<Code extends string = ErrorCode | WarningCode> {
  code: Code;
  message: string;
}

/** The code for what a script has thrown. The browser withholds that when the script is another origin's. */
export function codeOfThrown(error: unknown): ErrorCode {
  if (error == null) return 'hidden-error';
  const { name } = error as Error;
  if (name === 'ReferenceError') return 'missing-name';
  return name === 'SyntaxError' ? 'syntax-error' : 'script-threw';
}
