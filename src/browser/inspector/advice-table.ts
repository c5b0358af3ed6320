// `docs/troubleshooting.md` has each of these sentences word for word, and a test keeps the two in step.

import type { ErrorCode, WarningCode } from '../engine/problem.js';
import type { WaitCode } from '../engine/tag-status.js';
import type { AttemptCode } from '../slot/outcome/attempt-code.js';
import type { WaitingCode } from '../slot/report.js';

export type Code = AttemptCode | ErrorCode | WarningCode | WaitCode | WaitingCode;

const IF_UNRELATED = 'If the two tags have nothing to do with each other, add `after="off"` to this slot.';

/** What each code means to a publisher, and what to do about it. Backticks mark code. */
export const ADVICE: Record<Code, string> = {
  // What a pending slot waits for.
  'page-load': 'The slot starts once the page has loaded. To start sooner, use `warm="fetch"` or `when="now"`.',
  idle: 'The slot starts when the browser is idle, at most a second after the page has loaded.',
  visible: 'The slot starts when it nears the screen. Scroll to it, and check that the page does not hide it.',
  interaction: 'The slot starts when the reader first clicks, types or scrolls.',
  'load-call': 'The slot starts only when the page calls `load()` on it.',
  'other-slots':
    'The slot waits for the slots that its `after` names. Check why those have not finished, or take `after` off.',
  consent:
    'There is no answer about consent yet. Check that the consent manager loads, or that the page calls `DeferredSlots.consent`.',

  // How an attempt stands.
  running:
    'The tag is still running. Its time stands still in a hidden tab, and while it may be waiting for the reader to scroll to it.',
  shown: 'The tag shows something. If that is only a label, set `ready` to a selector that matches the ad itself.',
  'said-no-ad': 'The network had no ad for this request. Add a second tag or a fallback to use the space.',
  'shows-nothing':
    'The tag finished with nothing to see. The network may have had no ad, or a blocker hid it. If the tag draws late, raise `settle`.',
  'script-failed': 'A script failed, and nothing was drawn. The first error in the report is the one to mend.',
  'no-answer': 'The ad server did not answer in time. Raise `timeout`, or add a second tag to try.',
  'deadline-passed':
    'The tag was still expected to draw when its time ran out. Raise `timeout`, or have it call `DeferredSlots.noFill()` when it has no ad.',
  'nonce-missing': 'The page has a nonce policy. Give the `<template>` the same `nonce` as the loader.',
  'consent-refused':
    'The reader has refused consent, and the tag runs if they grant it later. If they did not refuse, look for a warning in the console.',
  'consent-setting-invalid':
    '`consent`, `tcf-purposes` or `tcf-vendor` has a bad value, which counts as no consent. The console names it.',
  'limit-passed': 'The tag was stopped as a runaway. Look for two networks that pass the request back and forth.',
  'add-on-missing': 'The slot has `writer="postscribe"`. Load `deferred-slot-postscribe.js` on this page too.',
  'writer-failed':
    'The loader could not write the tag. Try `isolate="frame"`, and report the fault with the reason that the report gives.',
  'frame-status-invalid':
    'Code in the isolated frame sent the page a message that imitates the loader, so the tag was stopped. Tell the network.',

  // Errors.
  'load-failed':
    'A script did not load. Check its address, any ad blocker, and the Content-Security-Policy of the page.',
  'missing-name':
    'The tag uses a name that is not defined. Check that the page or a slot loads its library. If that slot starts later, name it in this slot’s `after`.',
  'syntax-error':
    'The tag’s code cannot be run. A content filter may have put `<p>` or `<br>` in it. If the error is about a `let` or `const` that exists already, add `isolate="frame"`.',
  'hidden-error': 'A script from another site threw an error. The browser’s console has the message.',
  'script-threw':
    'A script of the tag threw an error. Try the tag without a slot: if it throws there too, tell the network.',

  // Warnings.
  'ran-too-soon':
    'Two tags share something, and ran in the wrong order, so an ad may be the wrong one. Give the earlier slot a `name`, and put that in the later slot’s `after`.',
  'script-disabled':
    'An optimiser or consent manager has changed a script’s `type`, so it is not run. Exclude the tag there. For consent, use the slot’s `consent` attribute.',
  'late-for-library':
    'An earlier slot has loaded this tag’s library, which serves only the units that it finds at first. Add `isolate="frame"` to this slot, so that it gets a library of its own.',

  // Why a tag waited for another.
  'needs-name':
    'The tag uses a name that an earlier tag may yet define, so it waited for that tag. If the name is not from that tag, add `after="off"` to this slot.',
  'shares-name': `The tag waited for an earlier one that uses the same global name. ${IF_UNRELATED}`,
  'shares-host': `The tag waited for an earlier one that loads scripts from the same host. ${IF_UNRELATED}`,
  'shares-script': `The tag waited for an earlier one that asks the same address for its ad. ${IF_UNRELATED}`,
  'shares-events': `The tag waited for another, since one library may draw both at once. ${IF_UNRELATED}`,
};
