import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { parse, parseFragment } from 'parse5';
import { deferredInsertion, headInsertion, supportFooter } from '../../src/node/server.ts';

const attributesOf = ({ attrs }) => Object.fromEntries(attrs.map(({ name, value }) => [name, value]));
const tagIn = (template) => template.content.childNodes.map((xmp) => xmp.childNodes[0]?.value ?? '').join('');

describe('deferredInsertion', () => {
  it('gives a slot in the raw form, with its size reserved', () => {
    assert.equal(
      deferredInsertion('<script src="//a.example/x.js"></script>', {
        name: 'top',
        size: '728 × 90',
        timeout: '2s',
        collapse: true,
        after: ['a', 'b'],
        tcfVendor: 7,
      }),
      '<deferred-slot name="top" size="728x90" timeout="2s" collapse after="a b" tcf-vendor="7" style="display:block;min-width:min(728px,100%);min-height:90px">' +
        '<template><xmp><script src="//a.example/x.js"></script></xmp></template>' +
        '<span slot="strut" style="display:grid;grid-template-columns:minmax(0,728px)"></span></deferred-slot>',
    );
  });

  it('takes several tags with settings of their own, a placeholder and a fallback', () => {
    assert.equal(
      deferredInsertion(['A', { html: 'B', timeout: 500 }], {
        tags: ['C'],
        placeholder: '<wait>',
        fallback: '<a>D</a>',
        collapse: false,
      }),
      '<deferred-slot collapse="off"><template><xmp>A</xmp></template><template timeout="500"><xmp>B</xmp></template><template><xmp>C</xmp></template>' +
        '<div slot="placeholder">&lt;wait&gt;</div><template slot="fallback"><xmp><a>D</a></xmp></template></deferred-slot>',
    );
  });

  it('carries any tag and any option value without breaking out', () => {
    const nasty = fc
      .array(
        fc.constantFrom(
          '</xmp>',
          '</XMP ',
          '</xm',
          'p>',
          '<xmp>',
          '</template>',
          '</deferred-slot>',
          '<!--',
          '<script>',
          '<textarea>',
          '<plaintext>',
          '"',
          "'",
          '&amp;',
          '<',
          '$&',
          'é',
        ),
      )
      .map((parts) => parts.join(''));
    fc.assert(
      fc.property(nasty, nasty, (tag, name) => {
        const [slot, after, ...rest] = parseFragment(
          `${deferredInsertion(tag, { name, fallback: tag, placeholder: `.${name}` })}<p>`,
        ).childNodes;
        const [template, placeholder, fallback] = slot.childNodes;
        assert.deepEqual([after.nodeName, rest, attributesOf(slot)], ['p', [], { name }]);
        assert.deepEqual([tagIn(template), tagIn(fallback), placeholder.childNodes[0].value], [tag, tag, `.${name}`]);
      }),
      { seed: 4, numRuns: 300 },
    );
  });

  it('names what is wrong with its input', () => {
    assert.throws(() => deferredInsertion(undefined), /must be a string of HTML.*not undefined/);
    assert.throws(() => deferredInsertion([]), /at least one tag/);
    assert.throws(() => deferredInsertion('x', { timout: 1 }), /"timout" is not an option.*timeout.*tcfPurposes/);
    assert.throws(() => deferredInsertion({ html: 'x', when: 'now' }), /"when" is not an option/);
    assert.throws(() => deferredInsertion('x', { size: '300px;color:red' }), /size must be like "300x250"/);
  });

  it('throws for each value that the element would reject, wherever it stands', () => {
    const onTags = { size: 'big', timeout: NaN, settle: -1, media: 'min-width: 600px', isolate: 'iframe', writer: 'x' };
    const consent = { tcfVendor: 'google', tcfPurposes: [1, 'two'] };
    const onSlots = { when: 'soon', margin: '2em', collapse: 'yes', refresh: '5s', layout: 'inline', warm: true };
    for (const [key, value] of Object.entries({ ...onTags, ...consent, ...onSlots, fit: 'fill', gravity: 'up' })) {
      const error = { name: 'TypeError', message: new RegExp(`^${key.replace(/[A-Z]/, '-$&')} must be like`, 'i') };
      assert.throws(() => deferredInsertion('x', { [key]: value }), error);
      assert.throws(() => supportFooter({ [key]: value }), error);
      if (!(key in onTags || key in consent)) continue;
      assert.throws(() => deferredInsertion(['x', { html: 'y', [key]: value }]), error);
      assert.throws(() => deferredInsertion('x', { fallback: { html: 'y', [key]: value } }), error);
    }
    assert.throws(() => deferredInsertion('x', { timeout: NaN }), /, not NaN$/);
  });

  it('takes each value that the element takes', () => {
    assert.equal(
      deferredInsertion('x', {
        when: 'IDLE',
        warm: 'fetch',
        layout: 'box',
        size: false,
        media: 'screen and (width < 9em)',
      }),
      '<deferred-slot when="IDLE" warm="fetch" layout="box" size="off" media="screen and (width &lt; 9em)">' +
        '<template><xmp>x</xmp></template></deferred-slot>',
    );
  });

  it('keeps a slot with no box whole inside a paragraph', () => {
    const slot = deferredInsertion('x', { layout: 'contents', placeholder: 'Soon', fallback: 'y' });
    const [paragraph, ...rest] = parseFragment(`<p>By ${slot}</p>`).childNodes;
    const roles = paragraph.childNodes[1].childNodes.map((child) => attributesOf(child).slot);
    assert.deepEqual([rest, roles.slice(-2)], [[], ['placeholder', 'fallback']]);
  });

  it('keeps a media query out of the text of its style sheet', () => {
    const media = '(a)</style><b>"}*{color:red}';
    const [slot] = parseFragment(deferredInsertion('x', { size: '1x1', media })).childNodes;
    assert.deepEqual(
      slot.childNodes.map((child) => [child.nodeName, attributesOf(child).media]),
      [
        ['style', undefined],
        ['style', media],
        ['template', undefined],
      ],
    );
  });
});

describe('supportFooter', () => {
  it('gives the loader, with the page’s defaults', () => {
    assert.equal(supportFooter(), '<script src="/deferred-slot.js" async></script>');
    assert.equal(
      supportFooter({ src: '/a.js?b&"c', nonce: 'n', timeout: 3000, tcfPurposes: [1, 3], guard: false }),
      '<script src="/a.js?b&amp;&quot;c" nonce="n" data-timeout="3000" data-tcf-purposes="1 3" data-guard="off" async></script>',
    );
  });
});

describe('headInsertion', () => {
  it('gives one template, which does not end the head', () => {
    const tag = '<script src="/lib.js"></script></xmp><div>';
    const markup = headInsertion(tag, { name: 'a"b', timeout: '3s', tcfPurposes: [1, 3], nonce: 'n' });
    const [head, body] = parse(`<head>${markup}<meta name="later">`).childNodes[0].childNodes;
    assert.deepEqual(
      [head, body].map(({ childNodes }) => childNodes.map(({ nodeName }) => nodeName)),
      [['template', 'meta'], []],
    );
    assert.equal(tagIn(head.childNodes[0]), tag);
    assert.deepEqual(attributesOf(head.childNodes[0]), {
      'data-deferred-slot': '',
      name: 'a"b',
      timeout: '3s',
      'tcf-purposes': '1 3',
      nonce: 'n',
    });
  });

  it('names an option that needs a box, a bad value, and a tag that is no string', () => {
    assert.throws(() => headInsertion('x', { size: '300x250' }), /"size" is not an option here/);
    assert.throws(() => headInsertion('x', { when: 'soon' }), /when must be like/);
    assert.throws(() => headInsertion(['x']), /must be a string of HTML, not object/);
  });
});
