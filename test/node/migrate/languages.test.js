import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AD, from, inline, itWraps, LINK, LOADER, migrate, outline, page, withoutSlots } from './pages.js';

const SET_UP = inline('ad_zone = 1');
const QUOTED = "<script src='//ads.example.net/a.js'></script>";

/** Each case is a file as it should be, with `¶` for the stylesheet and `§` for the loader. */
function itGives(cases, fileName) {
  for (const [name, expected] of Object.entries(cases)) {
    it(name, () => {
      const { html } = migrate(withoutSlots(expected).replace(/[¶§]/g, ''), { fileName });
      const plain = html.replaceAll('.css"/>', '.css">').replaceAll('async="async"', 'async');
      assert.equal(outline(plain).replaceAll(LINK, '¶').replaceAll(LOADER, '§'), expected);
    });
  }
}

describe('a template’s directives stay outside a slot', () => {
  const PAIRS = [
    ['<?php if ($a > 1): ?>', '<?php endif ?>'],
    ['{% if a %}', '{% endif %}'],
    ['{if $a}', '{/if}'],
    ['<!-- IF SHOW_ADS -->', '<!-- ENDIF -->'],
    ['<!-- BEGIN ads -->', '<!-- END ads -->'],
    ['<!--#if expr="$a" -->', '<!--#endif -->'],
    ['<!--{if $a}-->', '<!--{/if}-->'],
    ['<!-- TMPL_IF ads -->', '<!-- /TMPL_IF -->'],
    ['<!-- InstanceBeginEditable name="ad" -->', '<!-- InstanceEndEditable -->'],
    ['<!-- build:js ads.js -->', '<!-- endbuild -->'],
    ['<!--[if !IE]><!-->', '<!--<![endif]-->'],
    ['<c:if test="a">', '</c:if>'],
  ];
  itWraps(
    Object.fromEntries(
      PAIRS.map(([open, close]) => [open, `${open}\n«${AD}»\n${close}<hr>${SET_UP}${open}«${AD}»${close}`]),
    ),
  );
});

describe('a tag that server code prints is left, and named with its line,', () => {
  const CASES = {
    'in a PHP string': `<?php\n$a = "?> ${QUOTED}"; ?>`,
    'after a PHP comment and a pattern': `<?php /* ?> */ preg_match('~<br ?/?>~', 'it\\'s');\necho "${QUOTED}";`,
    'in a heredoc': `<?php echo <<<HTML\nit's ?> ${AD}\nHTML;\n?>`,
    'in pieces': `<?php\necho '<scr' . 'ipt src="//ads.example.net/a.js"></scr' . 'ipt>' ?>`,
    'in classic ASP': `<%\nResponse.Write "${QUOTED}" %>`,
    'in Jinja': `\n{{ "${QUOTED}" | safe }}`,
    'in Blade': `@php\necho "${QUOTED}"; @endphp`,
    'in Razor': `\n@Html.Raw("<div class='ad'>${QUOTED}</div>")`,
    'in a verbatim string of Razor': `@{ var ad = @"\n${QUOTED}"; }`,
    'in Smarty': `\n{assign var="ad" value="${QUOTED}"}`,
    'by a helper': '\n<%= javascript_include_tag "https://ads.example.net/a.js" %>',
    'from a Blogger gadget': `<b:widget id='a' xmlns:b='b'><b:widget-setting name='content'><![CDATA[\n${AD}]]></b:widget-setting></b:widget>`,
  };
  for (const [name, source] of Object.entries(CASES)) {
    it(name, () => {
      const { html, findings } = migrate(source);
      assert.equal(html, source);
      assert.deepEqual(
        findings.map(({ line }) => line),
        [2],
      );
      assert.match(findings[0].text, /ads\.example\.net.*server code/);
    });
  }

  it('in a program', () => {
    const source = `def ad():\n    return """${AD}"""`;
    const { html, findings } = migrate(source, { fileName: 'views.py' });
    assert.deepEqual([html, findings[0].line], [source, 2]);
  });

  it('but not one in a template’s comment', () => {
    const source = `{# ${AD} #}<%-- ${AD} --%>{* ${AD} *}@* ${AD} *@{{-- ${AD} --}}{% comment %}${AD}{% endcomment %}`;
    assert.deepEqual(migrate(source), { html: source, findings: [] });
  });
});

describe('the stylesheet and the loader go into', () => {
  itGives({
    'a whole page': page(`«${AD}»«${AD}»§`, '¶'),
    'a page with no end tags': `<HTML><TITLE>x</TITLE>¶<BODY BGCOLOR=white>«${AD}»<P>x\r\n§`,
    'a page with a commented end': `¶<body>«${AD}»§x<!-- </body>`,
    'a page whose end is in a template’s comment': `¶<body>«${AD}»§</body>{# </body> #}<!-- </body> -->`,
    'a partial': `¶«${AD}»\n§`,
    'a partial of table rows': `<tr><td>¶«${AD}»</td>${from('//a.example.net/b.js')}</tr>§`,
    'PHP that is left open': `¶«${AD}».§<?php footer();`,
    'the branch of PHP that holds the slot': `<?php if ($a): ?>¶«${AD}»§<?php else: ?>b<?php endif;`,
    'a function of PHP': `<?php function ad() { ?>¶«${AD}»§<?php } ?>`,
    'a page that ends in two branches': `¶<body>«${AD}»§{% if a %}</body>{% else %}</body>{% endif %}`,
    'a page after its front matter': `---\ntitle: a\n---\n¶«${AD}»§`,
    'the block of a child template that holds the slot': `{% extends "a" %}{% block b %}{% if a %}¶«${AD}»{% endif %}§{% endblock %}{% block title %}x{% endblock %}`,
    'each block that holds a slot': `{% extends "a" %}{% block b %}¶«${AD}»§{% endblock %}{% block c %}«${AD}»§{% endblock %}`,
    'the content of an ASP.NET page': `<%@ Page MasterPageFile="a" %><asp:Content ContentPlaceHolderID="Main">¶«${AD}»x§</asp:Content>`,
    'a section of Blade': `@extends('a') @section('title', 'x') @section('content')¶«${AD}»x§@endsection`,
    'a block of Smarty': `{extends file="a"}{block name=body}¶«${AD}»x§{/block}`,
    'a section of Razor': `@section Side { ¶«${AD}»§ }`,
    'a definition of Go': `{{ define "main" }}¶«${AD}»§x{{ end }}`,
    'a fragment of Thymeleaf': `<html><head>¶</head><body><div layout:fragment="a">«${AD}»§</div></body></html>`,
    'no block for the head': `{% extends "a" %}{% block extra_head %}${AD}{% endblock %}`,
    'no head that another file closes': `<html><head>{include file="meta.tpl"}${AD}`,
    'no partial for the head': `<meta charset="utf-8"><title>a</title>${AD}`,
  });
});

describe('in XML', () => {
  const xml = (body, head = '<head>¶</head>', end = '§</body>') =>
    `<?xml version="1.0"?>\n<html xmlns="http://www.w3.org/1999/xhtml" xmlns:b="b">${head}<body>${body}${end}</html>`;
  const CLOSED = '<script src="//a.example.net/a.js"/>';
  const escaped = (url) =>
    inline(`document.write(&quot;&lt;script src=\\&quot;${url}\\&quot;&gt;&lt;\\/script&gt;&quot;)`);

  itGives(
    {
      'a slot ends with a self-closed script': xml(
        `<textarea/><b:if cond="a">«${CLOSED}»</b:if><h1>a</h1>${inline('a = 1')}`,
      ),
      'escaped code is read as the page will have it': xml(
        `${escaped('/feed?a&amp;b')}<hr/>«${escaped('//a.example.net/a.js')}»`,
      ),
      'a set-up may hold CDATA and a template’s elements': xml(
        `«${inline('ad_url = "<data:post.url/>"; //<![CDATA[\nad_x = 1 < 2 && 3 //]]>')}${CLOSED}»`,
      ),
      'a style sheet in CDATA is no markup': xml(
        `«${CLOSED}»`,
        '<head><b:skin><![CDATA[ a > b {} /* <script> */ ]]></b:skin>¶</head>',
      ),
      'nothing goes into an escaped comment': xml(
        `«${CLOSED}»§`,
        '<head>&lt;/head&gt;&lt;!--</head>--&gt;¶',
        '&lt;!--</body>--&gt;&lt;/body&gt;',
      ),
      'a head whose tags are escaped is still the head': xml(
        `«${CLOSED}»§`,
        `&lt;head&gt;${CLOSED}&lt;/head&gt;¶`,
        '</body>',
      ),
      'nothing follows the root element': `<div>¶«${CLOSED}»§</div>`,
    },
    'theme.xml',
  );

  it('a page that no template engine renders must be served as HTML', () => {
    const source = `<html xmlns="http://www.w3.org/1999/xhtml"><body>${CLOSED}</body></html>`;
    assert.match(migrate(source, { fileName: 'a.xhtml' }).findings[0].text, /serve this page as text\/html/);
  });

  it('and in XHTML that is served as HTML, what is added is well-formed', () => {
    const { html } = migrate(`<html xmlns="http://www.w3.org/1999/xhtml"><head></head><body>${AD}</body></html>`);
    assert.match(html, /<link [^>]*"\/><\/head>.* async="async"><\/script><\/body>/);
  });
});

describe('in Markdown', () => {
  const migrated = (source) =>
    outline(migrate(source, { fileName: 'post.md' }).html)
      .replace(LINK, '')
      .replace(LOADER, '');
  const SAMPLES = {
    'a fence': `\`\`\`html\n${AD}\n\n${AD}\n\`\`\`\n`,
    'a fence in a longer one': `~~~~\n~~~\n${AD}\n~~~\n~~~~\n`,
    'a fence in a list': `1. Paste:\n\n   \`\`\`\n   ${AD}\n   \`\`\`\n`,
    'a fence that is not closed': `\`\`\`\n${AD}`,
    'indented code': `Paste:\n\n    ${AD}\n\n\t${AD}\n`,
    'a code span': `Paste \`${AD}\` or \`\`a \` ${AD}\`\`.\n`,
    'a highlight block': `{% highlight html %}\n${AD}\n{% endhighlight %}\n`,
    'a code element': `<pre><code>${AD}</code></pre>\n`,
  };
  for (const [name, source] of Object.entries(SAMPLES))
    it(`${name} is a sample`, () => assert.equal(migrated(source), source));

  it('a slot opens raw HTML as the script did, and the text after it stays Markdown', () => {
    assert.equal(migrated(`\`a\`\n${AD}\r\n*b*`), `\`a\`\n<div>«${AD}»</div>\r\n\r\n*b*`);
  });

  it('a slot holds no blank line', () => {
    assert.equal(
      migrated(`${inline('\nad_zone = 1;\n\n')}\n \n${AD}\n`),
      `<div>«${inline('\nad_zone = 1;\n</xmp><xmp>\n')}\n </xmp><xmp>\n${AD}»</div>\n`,
    );
  });

  it('a tag in raw HTML needs nothing more', () => {
    assert.equal(migrated(`<div>\n    ${AD}\n</div>\n`), `<div>\n    «${AD}»\n</div>\n`);
  });

  it('a tag is left when its blank line ends the HTML around it', () => {
    const source = `<div>${SET_UP}\n\n${AD}\n</div>`;
    assert.equal(migrated(source), source);
  });

  it('code within a paragraph is left', () => {
    const source = `See ${SET_UP}${AD} here.`;
    assert.equal(migrated(source), source);
  });
});
