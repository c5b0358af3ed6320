import { bullets, figure, htmlPage, prose, table } from '../../check/output/html.js';
import { escapeHtml } from '../../helper/attributes.js';
import type { Films, Freeze, Still, TagResult, TriedPage, TryResult } from '../model/result.js';
import { byScript, freezeText, harmlessHostsText, headline, nextStep, riskyHosts, timeRows } from './wording.js';

const STYLES = `
pre { white-space: pre-wrap; background: #8882; padding: 0.75rem; border-radius: 6px; max-width: 60rem; user-select: all }
pre > span { display: inline-block }
.film { max-width: 64rem }
.film .shot { background: #fff }
td > [data-verdict='same'] { white-space: nowrap }
summary { font-weight: 700; margin: 1.75rem 0 0.5rem; cursor: pointer }`;

const titled = (title: string, content: string) => content && `<h3>${title}</h3>${content}`;
const judged = (text: string, { isGood }: { isGood: boolean }) =>
  `<b data-verdict="${isGood ? 'same' : 'different'}">${text}</b>`;
const tagItem = ({ line, script }: TagResult) => `<code>${prose(script)}</code>, line ${line}`;
// On a phone, a line then ends at a dot and between words, and not in the middle of a name or a flag.
const hostName = (host: string) => prose(host).replaceAll('.', '<wbr>.');
const commandBox = (command: string) => `<pre>${escapeHtml(command).replace(/\S+/g, '<span>$&</span>')}</pre>`;

function hostTable(page: TriedPage): string {
  const cell = (freeze: Freeze) => judged(freezeText(freeze), { isGood: !freeze });
  const rows = riskyHosts(page).map(({ host, before, after }) => [hostName(host), cell(before), cell(after)]);
  const harmless = harmlessHostsText(page);
  return table(['Host', 'Before', 'After'], rows) + (harmless ? `<p>${prose(harmless)}</p>` : '');
}

function timeTable(page: TriedPage): string {
  if (!timeRows(page).length) return '';
  return `${table(['Time to', 'Before', 'After'], timeRows(page))}
<p>These are from one replay each, in which every answer takes as long as it did when the page was recorded.</p>`;
}

function still({ time, picture, isParsed }: Still, side: string): string {
  const title = `${side}, at ${time / 1000} s`;
  const note = judged(isParsed ? 'page complete' : 'still waiting', { isGood: isParsed });
  if (picture) return figure(picture, { title, note });
  return `<figure><figcaption><b>${title}</b>${note}</figcaption><p>Nothing is drawn.</p></figure>`;
}

function filmstrip({ silentHost, before, after, isScrolled }: Films): string {
  const note = isScrolled ? '<p>Both windows are scrolled down to where the page stops.</p>' : '';
  const pairs = before.map((moment, index) => still(moment, 'Before') + still(after[index]!, 'After'));
  return titled(
    `What a reader sees while ${prose(silentHost)} is dead`,
    `${note}<div class="sides film">${pairs.join('')}</div>`,
  );
}

function finishedPages({ before, after }: TriedPage['pictures'] = {}): string {
  if (!before || !after) return '';
  return `<details><summary>The finished page, when every host answers</summary>
<div class="sides">${figure(before, { title: 'Before' })}${figure(after, { title: 'After' })}</div></details>`;
}

function section(page: TriedPage): string {
  const { file, url, verdict, deferred, left, warnings, pictures } = page;
  return `<section><h2>${prose(file ?? url)}</h2><p data-verdict="${verdict}">${prose(headline(page))}</p>
${bullets(warnings.map((warning) => `<b>Warning:</b> ${prose(warning)}`))}
${titled('What the page does if a host is dead', hostTable(page))}
${pictures?.films ? filmstrip(pictures.films) : ''}
${titled('Deferred', bullets(byScript(deferred).map(({ lines, script }) => `<code>${prose(script)}</code>, ${lines}`)))}
${titled('Has to stay', bullets(left.map((tag) => `${tagItem(tag)}<br>${prose(tag.reason)}`)))}
${titled('When every host answers', timeTable(page))}
${finishedPages(pictures)}</section>`;
}

/** The command, and for each page what it would gain, with pictures. */
export function htmlReport(result: TryResult): string {
  const { lead, command, notes } = nextStep(result);
  const next = `<p>${lead}</p>${command ? `${commandBox(command)}<p>${prose(notes.join(' '))}</p>` : ''}`;
  return htmlPage({ title: 'deferred-slot try', styles: STYLES, body: next + result.pages.map(section).join('\n') });
}
