import type { WaitReport } from '../engine/tag-report.js';
import type { AttemptReport, SlotReport } from '../slot/report.js';

const SLOW = 1000;

const hostIn = (url: string) => /\/\/([^/]+)/.exec(url)?.[1] ?? url;

/** What a pending slot waits for, and what would start it. */
function whilePending(waitingFor: string): string {
  const [kind, what = ''] = waitingFor.split(/: (.*)/);
  if (kind === 'consent')
    return `No answer yet for \`${what}\`. Check that the consent manager loads, or that the page calls \`DeferredSlots.consent\`.`;
  if (kind === 'slots') return `Waits for \`${what}\` to settle, because of \`after\`.`;
  if (what === 'visible') return 'Starts when it nears the screen. Scroll to it, and check that it is not hidden.';
  if (what === 'interaction') return 'Starts at the reader’s first click, key or scroll.';
  if (what === 'manual' || kind === 'load()') return 'Starts only when the page calls `load()` on it.';
  return 'Starts once the page has loaded.';
}

function forError(message: string): string | undefined {
  const [, missing, missingInWebKit] = /([\w$]+) is not defined|find variable: ([\w$]+)/.exec(message) ?? [];
  if (missing ?? missingInWebKit)
    return `\`${missing ?? missingInWebKit}\` is not defined. A tag waits by itself for an earlier one that defines it, unless it has \`after="off"\`. Check that the page or a slot loads it; if that slot is lazy, waits for consent or stands further down, name it in \`after\`.`;
  if (/already been declared|redeclaration|duplicate variable/.test(message))
    return 'The tag declares a `let` or `const` that exists already, as on a reload: add `isolate="frame"`.';
  if (message.includes('SyntaxError'))
    return 'The tag’s code cannot be parsed. Compare it with the page’s source: a content filter may have put `<p>` or `<br>` in it.';
  if (message.endsWith(' failed to load'))
    return `A script from ${hostIn(message)} did not load: check its address, ad blockers and the page’s Content-Security-Policy.`;
  if (message.startsWith('Script error'))
    return 'A script from another origin threw. The browser’s console has the message.';
  return undefined;
}

function forWarning(warning: string): string | undefined {
  if (warning.startsWith('a script with type='))
    return 'An optimiser or consent manager has changed a script’s `type`, and the loader leaves such a script alone. Exclude the tag’s scripts there, and for consent use the slot’s `consent` attribute.';
  if (warning.startsWith('ran before'))
    return 'The order of two tags showed too late to be kept, so this ad may differ from the inline one. Give the other slot a `name`, and put that in this one’s `after`.';
  return undefined;
}

function forWait({ reason, duration }: WaitReport): string | undefined {
  if (duration <= SLOW) return undefined;
  return `Waited over a second for ${reason}. If the two tags have nothing to do with each other, \`after="off"\` lifts the wait.`;
}

function forOutcome({ state, reason, errors, warnings }: AttemptReport): string | undefined {
  if (reason.startsWith('no answer from'))
    return `${hostIn(reason)} did not answer in time: raise \`timeout\`, or add a second tag to try.`;
  if (state === 'timeout')
    return 'The tag was still expected to draw at its deadline: raise `timeout`, or have it call `noFill()` when it has no ad.';
  if (reason.includes('nonce')) return 'Give the `<template>` the same `nonce` as the loader.';
  if (state === 'blocked' && reason.includes('bad value'))
    return '`consent`, `tcf-purposes` or `tcf-vendor` has a bad value, which counts as no consent. The console names it.';
  if (state === 'blocked')
    return 'The reader has refused consent, or the consent manager’s answer cannot be read, in which case the console says so. A later grant runs the tag.';
  if (reason.includes('limit'))
    return 'The tag was stopped as a runaway. Look for two networks that pass the request back and forth.';
  if (reason.includes('add-on')) return 'Load the add-on’s script on this page.';
  if (reason.includes('no ad')) return 'The network had no ad for this request.';
  if (state === 'empty' && !errors.length && !warnings.length)
    return 'The tag finished with nothing to see. The network may have had no ad; if the tag draws late, raise `settle`.';
  return undefined;
}

/** Plain words on why a slot is as it is. Backticks mark code. */
export function adviceFor({ state, attempts }: SlotReport, waitingFor: string): string[] {
  const advice = attempts.flatMap((attempt) => [
    ...attempt.errors.map(forError),
    ...attempt.warnings.map(forWarning),
    ...attempt.waits.map(forWait),
    forOutcome(attempt),
    ...attempt.scripts.map(({ url, duration, ok }) =>
      ok && duration > SLOW ? `${hostIn(url)} took over a second.` : undefined,
    ),
  ]);
  if (state === 'pending') advice.push(whilePending(waitingFor));
  if (state === 'empty' && !attempts.length) advice.push('The slot has no tag, or no tag’s `media` matches.');
  return [...new Set(advice)].filter((line) => line !== undefined);
}
