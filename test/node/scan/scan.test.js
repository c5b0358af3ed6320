import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parse } from 'acorn';
import { analyze } from 'eslint-scope';
import fc from 'fast-check';
import { scan } from '../../../src/browser/order/scan/uses.ts';

/** The names that `code` leaves to the page, by a real parser. Undefined if it is not valid. */
function freeNamesOf(code) {
  let tree;
  try {
    tree = parse(code, { ecmaVersion: 'latest', ranges: true });
  } catch {
    return undefined;
  }
  return analyze(tree, { ecmaVersion: 2024 }).globalScope.through.map(({ identifier }) => identifier.name);
}

// Few names, so that one is often local in one place and free in another.
const NAMES = ['a', 'b', 'c', 'zone', '$', 'größe', 'get'];

/** In a shape, N is a name, P a pattern, E an expression and S a statement. A space may become a comment or a line break. */
const SHAPES = {
  P: ['N', 'N', '{ N }', '{ N : P }', '{ N = E }', '{ [ E ] : P }', '[ P , P = E ]', '[ ... N ]'],
  E: [
    ...[
      'N',
      'N',
      '1',
      '1.5e3',
      `"it's \\" /* N"`,
      "'// `'",
      '/["\'`/]N\\//g',
      'N . N',
      'N ?. N',
      'N . return / E / 2',
      'N [ E ]',
    ],
    ...[
      'E ( E , ... E )',
      '( E )',
      '( E ) / E / 2',
      'E / E',
      'E + E',
      'N ++ / E / 1',
      'E ? E : E',
      'E && E',
      'N = E',
      'N += E',
    ],
    ...[
      'typeof N',
      'new N ( E )',
      'N in E',
      '[ E , E ]',
      '`x ${ E } \\${ " ${ `${ E }` }`',
      'N`${ E }`',
      '( { } / E / "/" )',
    ],
    ...[
      '( { N , N : E , [ E ] : E , ... E } )',
      '( { N ( P ) { S } , get N ( ) { S } } )',
      '( function ( P , P = E ) { S } )',
    ],
    ...[
      '( function N ( P ) { S } ) ( E )',
      '! function * ( ) { S } ( )',
      'N => E',
      '( P , P ) => E',
      '( P ) => { S }',
      'async N => E',
    ],
    ...['( class N extends N ( E ) { N ( P ) { S } static N = E } )'],
  ],
  S: [
    ...[
      'E ;',
      'E ;',
      'E\n',
      'var P = E , N ;',
      'var N = E\n',
      'let P = E ;',
      'const P = E , P = E ;',
      'S S',
      'S S',
      '{ S }',
    ],
    ...[
      'if ( E ) S',
      'if ( E ) S else S',
      "if ( E ) /'/ . test ( E ) ;",
      'while ( E ) S',
      'do S while ( E ) ;',
      'N ( E )\n{ S }',
    ],
    ...['for ( let P of E ) S', 'for ( var N = E ; E ; E ) S', 'for ( const N in E ) { S }', 'N : for ( ; ; ) { S }'],
    ...[
      'switch ( E ) { case E : S case E , N : S default : S }',
      'try { S } catch ( P ) { S } finally { S }',
      'class N { N ( ) { S } }',
    ],
    ...[
      '( function ( ) { function N ( P ) { S } S } ) ( ) ;',
      '( function ( ) { S return /N`/ } ) ;',
      '{ S } /"/ . test ( E ) ;',
    ],
  ],
};
const GAPS = ['', '', '', '', ' ', ' ', '\n', '/* " */', '// `\n'];
const DEEPEST = 5;

/** Expands `symbol`, and draws each choice from `next`. */
function expand(symbol, next, depth = 0) {
  const pick = (list) => list[next() % list.length];
  if (symbol === 'N') return pick(NAMES);
  const shape = depth < DEEPEST ? pick(SHAPES[symbol]) : SHAPES[symbol][0];
  return shape.replace(/\b[NPES]\b|(?<=\w) (?=\w)| /g, (part, at) => {
    if (part !== ' ') return expand(part, next, depth + 1);
    const isBetweenWords = /\w \w/.test(shape.slice(at - 1, at + 2));
    return isBetweenWords || /["'`/]/.test(shape) ? ' ' : pick(GAPS);
  });
}

describe('the scan of inline code', () => {
  it('finds every free name that acorn finds, in generated code', () => {
    const choices = fc.infiniteStream(fc.noBias(fc.nat(9999)));
    const property = fc.property(choices, (stream) => {
      const code = expand('S', () => stream.next().value);
      const free = freeNamesOf(code);
      fc.pre(free !== undefined);
      const found = scan(code);
      assert.deepEqual(
        free.filter((name) => !found.has(name)),
        [],
        code,
      );
    });
    fc.assert(property, { seed: 20_261_220, numRuns: 1500, includeErrorInReport: true });
  });

  const namesWith = (flag, code) => [...scan(code)].filter(([, use]) => use[flag]).map(([name]) => name);

  for (const code of [
    '[{ text: 1 }].forEach(({ text }, ...rest) => text + rest)',
    '(function (i, s) { var a = 1, b; function f(g) { return g + i + s + a + b } f() })()',
    '({ method(x) { return x }, get size() { return 1 }, key: 2 })',
    'outer: for (let n of []) { if (n) continue outer }',
    '`a ${`b ${1}`} c()`; "d()"; /* e() */ // f()',
    '(function () { return /g\\(/ })',
    'try {} catch ({ message }) { message.length }',
  ]) {
    it(`takes no local name for a global in ${code}`, () => assert.deepEqual(namesWith('reads', code), []));
  }

  for (const [code, reads, needs] of [
    ['show(zone)', ['show', 'zone'], ['show', 'zone']],
    ['window.show(1); window["hide"]()', ['show', 'hide'], ['show', 'hide']],
    ['if (window.show) show()', ['show'], []],
    ['if (typeof show == "function") show()', ['show'], []],
    ['if ("show" in self) show()', ['self', 'show'], ['self']],
    ['function later() { show() }', ['show'], []],
    ['function now() { show() } now()', ['show'], ['show']],
    ['(() => show())()', ['show'], ['show']],
    ['var zone = 1; zone + 1', [], []],
    ['window.tile = (window.tile || 0) + 1; tile', ['tile'], []],
    ['if (1) zone = 1; zone', ['zone'], ['zone']],
    ['document.seen', ['document.seen'], []],
    ['(function (w, n) { w[n] = {} })(window, "ga"); ga()', ['window', 'ga'], ['window']],
    ['(function (w) { show() })(window)', ['show', 'window'], ['show', 'window']],
    [
      '(function (d, w) { w.show(d.title) })(document, window)',
      ['show', 'document', 'window'],
      ['show', 'document', 'window'],
    ],
    ['!function (w) { if (w.show) w.show(); (function (w) { w.own() })(1) }(this)', ['show'], []],
    ['(w => { w.show() })(self)', ['show', 'self'], ['show', 'self']],
    ['(function (w) { w.own() })(window.box)', ['box'], []],
    ['var w = window; w.zone', ['window', 'zone'], ['window']],
    ['this.zone; ({ size() { return this.width } })', ['zone'], []],
    ['(function () { var that = this, parent = {}, box = parent; that.draw(); box.append() })()', [], []],
    ['for (key in {}) key.length', ['key'], []],
    ['eval(packed); show()', ['eval', 'packed', 'show'], []],
    ['count-->0\n--> for old browsers', ['count'], ['count']],
    ['log("show"); show()', ['log', 'show'], ['log', 'show']],
    ['with (page) show()', ['page', 'show'], []],
    ['class A { field; static #hidden } show()', ['field', 'static', 'show'], ['show']],
    ['eval("show()")', ['eval', 'show'], ['eval', 'show']],
  ]) {
    it(`tells what is read and what is needed in ${code}`, () =>
      assert.deepEqual([namesWith('reads', code), namesWith('needs', code)], [reads, needs]));
  }

  // A scan that took time in the square of the length would need hours for any of these.
  for (const piece of [
    'a',
    ' ',
    '(',
    '(a, ',
    '"\\',
    "'\n",
    '`${',
    '/*',
    '=/[',
    'a.',
    'a[0]',
    'var ',
    'a=',
    'a=>',
    'if(a)',
    'a(){}',
    '.a-->',
    ',a(',
    'window ',
    '\n-->',
    'this.a;',
  ]) {
    it(`gets through a megabyte of ${JSON.stringify(piece)}`, () =>
      assert.ok(scan(`first;${piece.repeat(1_000_000 / piece.length)}`).has('first')));
  }
});
