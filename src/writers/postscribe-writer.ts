import postscribe, { type WriteStream } from 'postscribe';
import type { Writer } from './writer.js';

/**
 * Writes a tag with postscribe's engine. Its public function has one queue for the whole page and cannot stop a job,
 * so each tag gets a `WriteStream` of its own, and its external scripts take their turns like any other tag's.
 * This file is bundled apart from the loader and so imports none of the loader's code.
 */
export const postscribeWriter: Writer = async (job, tag, scripts) => {
  const content = document.createElement('deferred-content');
  job.place(content);

  const stream: WriteStream = new postscribe.WriteStream(content, {
    autoFix: true,
    releaseAsync: false,
    afterAsync() {},
    beforeWriteToken: (token) => (tag.live ? token : undefined),
    // postscribe also tells of each script that fails to load, which the tag has recorded already.
    error: (error) => error instanceof Error && tag.fail(error.message),
  });

  let externalScripts = Promise.resolve();
  stream._insertCursor = (element, id) => {
    stream._writeImpl(`<span id="${id}"/>`);
    // postscribe looks this up in the document, where another slot's may be.
    const cursor = content.querySelector(`#${id}`);
    cursor?.removeAttribute('id');
    const insert = () => cursor?.replaceWith(element);

    if (job.nonce) element.nonce = job.nonce;
    if (!(element instanceof HTMLScriptElement)) return insert();
    scripts.claim(element);
    if (!element.src) return scripts.runInline(element.text, insert);
    tag.countScript();
    const run: Promise<void> = externalScripts
      .then(() => scripts.runExternal(element, insert))
      .then(() => {
        if (run === externalScripts) scripts.endTurn();
      });
    externalScripts = run;
  };

  let depth = 0;
  tag.sink = (text) => {
    try {
      tag.checkDepth(++depth);
      if (tag.live) stream.write(text);
    } finally {
      depth--;
    }
  };

  await scripts.takeTurnBefore(job.html);
  await new Promise((done) => stream.write(job.html, done));
  await externalScripts;
  await scripts.finish(content);
};
