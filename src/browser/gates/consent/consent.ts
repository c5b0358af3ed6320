import { announce, onChangeOf } from '../../lib/changes.js';
import { pagePart } from '../../lib/page.js';
import { type Signal, waitFor } from '../../lib/waiting.js';
import { BAD_VALUE } from '../../settings/settings.js';
import { CmpLink } from './cmp-link.js';
import { failClosed } from './fail-closed.js';
import { gppDecision, gppGrants, type GppPing } from './gpp.js';
import { type TcData, tcfDecision, tcfGrants, type TcfNeeds } from './tcf.js';

export interface ConsentNeeds extends TcfNeeds {
  names: string[];
}

/** What the page and its consent managers have answered so far. */
class Answers {
  readonly named = new Map<string, boolean>();
  tcf?: TcData;
  gpp?: GppPing;

  readonly tcfLink: CmpLink = new CmpLink('__tcfapi', (data: TcData | null, success) => {
    this.tcf = tcfDecision(this.tcf, data, success);
    if (data?.cmpStatus === 'loaded') this.tcfLink.markFound();
    announce('consent');
  });

  readonly gppLink: CmpLink = new CmpLink('__gpp', (event: { pingData?: GppPing } | null) => {
    this.gpp = gppDecision(this.gpp, event?.pingData);
    if (event?.pingData?.cmpStatus === 'loaded') this.gppLink.markFound();
    announce('consent');
  });
}

const pageAnswers = pagePart('consent', () => new Answers());

/** Grants or refuses a name that slots list in `consent`. */
export function consent(name: string, granted: boolean): void {
  // The string "false", say from a cookie, must not grant anything.
  if (typeof granted !== 'boolean') throw new TypeError('consent() needs true or false');
  pageAnswers().named.set(name.toLowerCase(), granted);
  announce('consent');
}

function answerTo(name: string, needs: ConsentNeeds): boolean | undefined {
  const answers = pageAnswers();
  if (name === BAD_VALUE) return false;
  if (name === 'gpc') return !(navigator as { globalPrivacyControl?: boolean }).globalPrivacyControl;
  if (name === 'gpp') {
    answers.gppLink.subscribe();
    return answers.gpp && gppGrants(answers.gpp, needs);
  }
  if (name === 'tcf') {
    answers.tcfLink.subscribe();
    const { tcf } = answers;
    return tcf && failClosed('TCF data', () => tcfGrants(tcf, needs));
  }
  return answers.named.get(name);
}

/** True when every name is granted, false when any is refused, and otherwise undefined. */
export function consentFor(needs: ConsentNeeds): boolean | undefined {
  const answers = needs.names.map((name) => answerTo(name.toLowerCase(), needs));
  if (answers.includes(false)) return false;
  return answers.includes(undefined) ? undefined : true;
}

/** Waits until every name is granted, or one is refused. */
export function consentAnswered(needs: ConsentNeeds, signal: Signal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    onChangeOf('consent', signal, () => consentFor(needs) !== undefined && done());
    const names = needs.names.map((name) => name.toLowerCase());
    if (names.includes('tcf')) pageAnswers().tcfLink.seek(signal);
    if (names.includes('gpp')) pageAnswers().gppLink.seek(signal);
  });
}
