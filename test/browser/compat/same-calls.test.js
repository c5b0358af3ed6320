import { treeOf } from '../../support/compare-with-inline.js';
import { CREATIVE, external, quote, script, write, WRITES_CREATIVE } from '../../support/markup.js';
import { itMatchesPostscribe } from './calls.js';

describe('postscribe(), beside the original,', () => {
  describe('calls every hook in the same order, with the same arguments, for', () => {
    const TAGS = {
      'plain markup': `<p>one<b>two</b></p>three<!-- four --><img alt="five">`,
      'no markup': '',
      'nested inline writes': script(write(`<p>${WRITES_CREATIVE}`) + `document.writeln('a', 1); log('end')`) + 'b</p>',
      'a tag that is cut across writes': script(write('<a hr') + write('ef="#x">go</') + write('a>')),
      'a script that is cut across writes': script(write('<scr') + write('ipt>log("joined")</scr') + write('ipt>end')),
      'a chain of scripts': `<div>${external('chain.js')}${script('log("next")')}${external('ad.js')}</div>end`,
      'two scripts from one write': script(write(external('ad.js') + external('quiet.js')) + write('end')),
      'async and defer scripts': `${external('ad.js', 'async')}a${external('ad.js', 'defer')}b`,
      'a module': external('quiet.js', 'type="module"') + script('log("next")'),
      'a script that is missing': `${external('missing.js', 'onerror="log(event.type)"')}end`,
      'a load handler that writes': `${external('ad.js', `onload="document.write('loaded')"`)}end`,
      'inline code that throws': `${script('throw new Error("oops")')}${WRITES_CREATIVE}`,
      'an external script that throws': `${external('throws.js')}end`,
      'code behind a style sheet': `<link rel="stylesheet" href="{{ads}}/missing.css">${WRITES_CREATIVE}`,
      'a script that is data': `<script type="text/template"><b>no</b></script>end`,
      'open and close': script(`document.open(); ${write(CREATIVE)} document.close()`),
      'a promise that writes': external('promise.js') + 'end',
      'a written script that is looked up': script(
        `${write(external('ad.js', 'id="s"'))} log(document.getElementById('s').localName)`,
      ),
      'a look at the page': script(`log(document.readyState); log(document.querySelectorAll('script').length)`),
    };
    const files = { 'promise.js': `Promise.resolve().then(() => { ${write(CREATIVE)} })` };
    for (const [name, html] of Object.entries(TAGS)) {
      itMatchesPostscribe(
        name,
        async ({ run, hooks, log, box }) => {
          const running = run(box, html, hooks());
          log('returned');
          await running;
        },
        { files, body: script('') },
      );
    }
  });

  describe('writes into', () => {
    const TARGETS = {
      'a table': ['<table id="t"></table>', `<tbody><tr><td>1${WRITES_CREATIVE}</td></tr></tbody>`],
      'a table body': ['<table><tbody id="t"><tr><td>0</table>', script(write('<tr><td>1</td></tr>')) + '<tr><td>2'],
      'a row': ['<table><tr id="t"></table>', `<td>1</td><td>${external('ad.js')}</td>`],
      'a cell': ['<table><tr><td id="t">0</table>', `<table><tr><td>1</td></tr></table>${WRITES_CREATIVE}`],
      'a column group': ['<table><colgroup id="t"></table>', '<col span="2"><col>'],
      'a select': ['<select id="t"></select>', '<option>1</option><optgroup><option selected>2</option></optgroup>'],
      'a list': ['<ul id="t"><li>0</ul>', '<li>1<li>2'],
      'a paragraph': ['<p id="t">0</p>', `<div>${external('ad.js')}</div>`],
      'a text area': ['<textarea id="t"></textarea>', 'a &amp; b'],
      'an element that the markup tries to close': ['<div id="t"></div>', 'a</div>b'],
      'an element, past an end tag of the loader’s': ['<div id="t"></div>', '<b>a</deferred-content></b>c'],
      'a form': ['<form id="t"></form>', '<form><input name="q"></form>end'],
      'an element in a form': ['<form><div id="t"></div></form>', `<form>${WRITES_CREATIVE}<input></form></form>end`],
      'an element in a link': ['<a href="#"><span id="t"></span></a>', `<a href="#ad">${WRITES_CREATIVE}</a></a>end`],
      'an element in a paragraph': ['<p><span id="t"></span></p>', `<div>${WRITES_CREATIVE}</div><p>end`],
      'an element in a button': ['<button><i id="t"></i></button>', `<button>${WRITES_CREATIVE}</button>end`],
      'an element in a list': ['<ul><li><div id="t"></div></ul>', '<li>1</li></ul>end'],
      'an element in a cell': ['<table><tr><td><div id="t"></div></table>', '<td>1</td></tr></table>end'],
      'an element in SVG that holds HTML': ['<svg><desc id="t"></desc></svg>', external('ad.js')],
    };
    for (const [name, [body, html]] of Object.entries(TARGETS))
      itMatchesPostscribe(name, ({ run }) => run('#t', html), { body });

    itMatchesPostscribe('the head', async ({ run, $ }) => {
      await run($('head'), `<meta name="a" content="b">${external('quiet.js')}<link rel="x">`);
      return treeOf($('head'));
    });

    itMatchesPostscribe('the body', ({ run, $ }) => run($('body'), external('chain.js')));

    itMatchesPostscribe('an element that is not in the page', async ({ run, window }) => {
      const element = window.document.createElement('div');
      await run(element, `<p>${CREATIVE}</p>`);
      return element.innerHTML;
    });

    for (const name of ['jquery1', 'jquery3']) {
      itMatchesPostscribe(
        `the first element of a ${name} object`,
        ({ run, window }) => run(window.jQuery('#box, p'), external('ad.js')),
        { body: '<p></p>', head: `<script src="/node_modules/${name}/dist/jquery.min.js"></script>` },
      );
    }

    itMatchesPostscribe(
      'a frame, where its scripts run and fail',
      async ({ run, hooks, window, $ }) => {
        const frame = $('iframe').contentWindow;
        frame.log = window.log;
        const html = script('var where = "here"; throw new Error("oops")') + external('chain.js');
        await run(frame.document.body, html, hooks());
        await run(frame.document.body, (doc) => doc.write('f'));
        return [treeOf(frame.document.body), frame.where, 'where' in window];
      },
      { body: '<iframe srcdoc="kept"></iframe>' },
    );
  });

  describe('takes the writes of a page that has', () => {
    const redefine = (rest) => `Object.defineProperty(document, 'write', { value: log, writable: true, ${rest} })`;
    const PAGES = {
      'assigned document.write': { head: script('document.write = log') },
      'redefined it': { head: script(redefine('configurable: true')) },
      'redefined it for good': { head: script(redefine('configurable: false')) },
      'redefined it for good, before the library came': { before: script(redefine('')) },
      'redefined it on the prototype': { head: script(redefine('').replace('document', 'Document.prototype')) },
    };
    for (const [name, options] of Object.entries(PAGES)) {
      itMatchesPostscribe(
        name,
        async ({ run, box, window, release, requested }) => {
          const running = run(box, WRITES_CREATIVE + external('held.js'));
          await requested('held.js');
          window.document.write('callback');
          await release('held.js');
          await running;
          window.document.write('the page’s own');
        },
        options,
      );
    }
  });

  describe('serves a tag, the next call and the page, after the tag has', () => {
    const TAGS = {
      'called write apart from the document': `var w = document.write, l = document.writeln; w('a'); l('b'); w.call({}, 'c')`,
      'kept write for a later call': 'var kept = document.write',
      'written null, undefined, nothing and a list':
        'document.write(null, undefined); document.write(); document.write([1, 2])',
      'wrapped write': `var old = document.write; document.write = (text) => old('[' + text + ']'); ${write('a')}`,
      'disabled write': `document.write = function () {}; ${write('a')}`,
      'redefined write': `Object.defineProperty(document, 'write', { value: log, writable: true }); ${write('a')}`,
      'replaced onerror': 'onerror = () => true',
      'cleared onerror': 'onerror = null',
    };
    for (const [name, code] of Object.entries(TAGS)) {
      itMatchesPostscribe(
        name,
        async ({ run, box, window }) => {
          await run(box, script(code) + external('ad.js'));
          await run(box, script(`if (window.kept) kept('kept'); ${write('next')}`));
          window.document.write('the page’s own');
          return window.onerror === window.mine;
        },
        { head: script('var mine = onerror = () => {}; document.write = (text) => log("page: " + text)') },
      );
    }
  });

  itMatchesPostscribe(
    'brings handlers, styles, images and frames to life',
    async ({ run, box, $, until, logs, window, requested, requests, fill }) => {
      $('base').href = fill('{{ads}}/');
      const html = `<link rel="stylesheet" href="sheet.css" onload="log('sheet')"><img src="image.gif" onload="log('image')">
        <iframe srcdoc="a" onload="log('frame')"></iframe><p onclick="log('click')" style="background: url(back.gif)">a</p>`;
      await run(box, html);
      $('#box p').click();
      await until(() => logs().length >= 4);
      await requested('back.gif');
      window.logs.sort();
      return [window.getComputedStyle($('#box p')).color, [...new Set(await requests())].sort()];
    },
    { head: '<base>', files: { 'sheet.css': 'p { color: blue }' } },
  );

  itMatchesPostscribe('is there for an AMD loader', ({ window, box }) => Boolean(window.defined(box, CREATIVE)), {
    before: script('function define(...args) { window.defined = args.pop()() } define.amd = {}'),
  });

  itMatchesPostscribe('takes a function as the markup', async ({ run, hooks, box, window, log, fill }) => {
    function draw(doc) {
      log([this === window, doc === window.document]);
      doc.write(fill(`<p>${external('ad.js')}`));
      doc.write('end</p>');
    }
    await run(box, draw, hooks());
  });

  itMatchesPostscribe('takes a function as the options, or none', async ({ call, box, log }) => {
    call(box, 'a');
    call(box, 1, null);
    call(box, 'b', { done: null });
    await new Promise((resolve) => call(box, external('ad.js'), resolve));
    log(box.textContent);
  });

  itMatchesPostscribe('runs calls one at a time', async ({ call, run, hooks, box, log, window }) => {
    call(box, external('chain.js'), hooks('1 '));
    call(box, WRITES_CREATIVE, hooks('2 '));
    const last = run(box, external('ad.js'), hooks('3 '));
    log(window.postscribe.queue.map(([element]) => element.id));
    await last;
    log(window.postscribe.queue.length);
  });

  itMatchesPostscribe('queues a call from a tag, and one from done', async ({ call, hooks, box, window, log }) => {
    window.inner = hooks('inner ');
    const html = script(`postscribe('#box', ${quote(external('ad.js'))}, inner); ${write('outer')}`) + 'end';
    await new Promise((resolve) => {
      const done = () => {
        call(box, WRITES_CREATIVE, { ...hooks('last '), done: resolve });
        log('outer done');
      };
      call(box, html, { ...hooks('outer '), done });
    });
  });

  itMatchesPostscribe('cancels a call that waits', async ({ call, run, hooks, box, log }) => {
    call(box, external('ad.js'));
    const handle = call(box, 'never', hooks());
    log([box.postscribe === handle, Object.keys(handle)]);
    handle.cancel();
    await run(box, 'end');
  });

  itMatchesPostscribe('lets hooks change the call and the text', async ({ run, hooks, box }) => {
    await run(box, 'replaced', {
      ...hooks(),
      beforeEnqueue: (args) => args.splice(1, 1, `Buy ${WRITES_CREATIVE}`),
      beforeWrite: (text) => text.replace('Buy', 'Sell'),
    });
  });

  itMatchesPostscribe('fills in the options, and names its streams', async ({ call, box, window }) => {
    const options = { name: 'top' };
    call(box, 'a', options);
    call(box, 'b');
    const { streams, WriteStream } = window.postscribe;
    const { id, name, root, doc, win } = streams.top;
    streams.top.write('c');
    return [
      [Object.keys(streams), Object.keys(options).sort(), options.autoFix, options.releaseAsync, id, name],
      [root === box, doc === window.document, win === window, streams.top.options === options],
      streams[1] instanceof WriteStream,
    ];
  });

  itMatchesPostscribe('clears the queue', async ({ call, run, hooks, box, window }) => {
    call(box, external('silent.js'));
    call(box, 'never', hooks());
    const returned = call(null, null, 'clear');
    await run(box, WRITES_CREATIVE);
    return [typeof returned, Object.keys(window.postscribe.streams)];
  });

  itMatchesPostscribe('releases async scripts', async ({ run, hooks, box, release, until, logs }) => {
    await run(box, `${external('held-quiet.js', 'async')}${external('ad.js')}end`, { ...hooks(), releaseAsync: true });
    await release('held-quiet.js');
    await until(() => logs().includes('held-quiet.js'));
  });

  itMatchesPostscribe('takes the writes of timers and callbacks while a call runs', async (page) => {
    const timer = script(`setTimeout(() => { ${write('timer')} log('timer') })`);
    const running = page.run(page.box, `${timer}${external('held.js')}end`, page.hooks());
    await page.until(() => page.logs().includes('timer'));
    page.window.document.write('callback');
    await page.release('held.js');
    await running;
  });

  itMatchesPostscribe('leaves the page’s events to a tag’s listeners', async ({ run, box, window, log }) => {
    await run(box, script(`addEventListener('load', () => log('listener')); onload = () => log('property')`));
    log('done');
    window.dispatchEvent(new window.Event('load'));
  });

  itMatchesPostscribe(
    'gives document.write back to a page that is loading',
    ({ $ }) => $('#rest').previousSibling.nodeName,
    {
      body:
        script(`var before = document.write; postscribe('#box', ${quote(WRITES_CREATIVE)}, () => document.write('<u>done</u>'));
          log(document.write === before); ${write('<i>own</i>')}`) + '<p id="rest"></p>',
    },
  );

  itMatchesPostscribe('gives document.write back to a page that has loaded', async ({ run, box, window }) => {
    await run(box, external('ad.js'));
    await new Promise((resolve) => setTimeout(resolve));
    window.document.write('<p>a new page</p>');
    window.document.close();
  });
});
