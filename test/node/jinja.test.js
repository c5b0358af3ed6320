import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { parseFragment } from 'parse5';
import { codeBlocks } from '../support/code-blocks.js';

const TAG = `<script>document.write("<b>&amp;</b></xmp></XMP ></template>")</script>`;
const RENDER = `
import json, sys, jinja2, markupsafe
snippet, tag = sys.argv[1:]
print(json.dumps([
    jinja2.Environment(autoescape=autoescape).from_string(snippet).render(ad_tag=kind(tag))
    for autoescape in (True, False) for kind in (str, markupsafe.Markup)
]))`;

const skip = spawnSync('python3', ['-c', 'import jinja2']).status !== 0 && 'needs Python with jinja2';

describe('the docs’ Jinja snippet', { skip }, () => {
  it('carries a tag whole, marked safe or not, with autoescape on or off', () => {
    const [snippet] = codeBlocks(readFileSync('docs/server-templates.md', 'utf8'), 'jinja');
    const pages = JSON.parse(execFileSync('python3', ['-c', RENDER, snippet, TAG]));
    const carried = pages.map((html) => {
      const template = parseFragment(html).childNodes[0].childNodes.find(({ nodeName }) => nodeName === 'template');
      return template.content.childNodes.map((xmp) => xmp.childNodes?.[0]?.value).join('');
    });
    assert.deepEqual(carried, Array(4).fill(TAG));
  });
});
