import postscribe, { type WriteStream } from 'postscribe';
import { adopt, placeContent } from '../engine/adopt.js';
import { finishTag } from '../engine/finish-tag.js';
import { codeOfThrown } from '../engine/problem.js';
import { adoptParsed, runExternal, runInline } from '../engine/script-runner.js';
import { CONTENT } from '../lib/content.js';
import type { Writer } from './writer.js';

/**
 * Writes a tag with postscribe's engine. Its public function has one queue for the whole page and cannot stop a job,
 * so each tag gets a `WriteStream` of its own, and its external scripts take their turns like any other tag's.
 * It is bundled apart from the loader, whose state it reaches through the tag and the document.
 */
export const postscribeWriter: Writer = async (tag) => {
  const turn = tag.schedule!.createTurn();
  const content = document.createElement(CONTENT);
  placeContent(content, tag);

  const stream: WriteStream = new postscribe.WriteStream(content, {
    autoFix: true,
    releaseAsync: false,
    afterAsync() {},
    beforeWriteToken: (token) => (tag.signal.aborted ? undefined : token),
    // postscribe also tells of each script that fails to load, which the tag has recorded already.
    error(error) {
      if (error instanceof Error) tag.fail({ code: codeOfThrown(error), message: error.message });
    },
  });

  let externalScripts = Promise.resolve();
  stream._insertCursor = (element, id) => {
    stream._writeImpl(`<span id="${id}"/>`);
    // postscribe would look this up in the document, which fails in a shadow tree.
    const cursor = content.querySelector(`#${id}`);
    cursor?.removeAttribute('id');
    const insert = () => cursor?.replaceWith(element);

    if (!(element instanceof HTMLScriptElement)) {
      adopt(element, tag);
      return insert();
    }
    adoptParsed(element, tag);
    if (!element.src) return runInline(tag, turn, element.text, insert);
    const run: Promise<void> = externalScripts
      .then(() => runExternal(tag, turn, element, insert))
      .then(() => {
        if (run === externalScripts) turn.release();
      });
    externalScripts = run;
  };
  tag.sink = (text) => stream.write(text);

  turn.lookAhead(tag.html);
  // postscribe runs inline code as it meets it, so the tag can wait only before it begins.
  await turn.beforeParsing(tag.html);
  await new Promise((done) => stream.write(tag.html, done));
  await externalScripts;
  turn.release();
  await finishTag(tag);
};
