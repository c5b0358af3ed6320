import { scriptLiteral } from '../script-literal.js';

/** How long a pasted tag is given, in milliseconds. */
export const DEADLINE = 8000;

const start = (root: string, finishesOn: string) =>
  `<!doctype html><html lang="en"><title>Your tag</title><script src="/tag-probe.js" data-root="${root}" data-finishes-on="${finishesOn}"></script><body>`;

/** Two documents that run `tag`, for sandboxed frames. They are made here so that the tag never reaches a server or a URL. */
export const tagPages = (tag: string) => ({
  Inline: `${start('pasted-tag', 'load')}<pasted-tag style="display:block">${tag}`,
  Deferred: `${start('deferred-content', 'slot-settle')}<script src="/dist/deferred-slot.js"></script><script>
    const pastedSlot = document.createElement('deferred-slot');
    pastedSlot.setAttribute('timeout', ${DEADLINE});
    pastedSlot.tag = ${scriptLiteral(tag)};
    document.body.append(pastedSlot);
  </script>`,
});
