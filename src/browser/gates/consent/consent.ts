import { announce, onChangeOf } from '../../lib/changes.js';
import { poll } from '../../lib/poll.js';
import { type Signal, waitFor } from '../../lib/waiting.js';
import { BAD_VALUE } from '../../settings/settings.js';
import { cmpLink } from './cmp-link.js';
import { failClosed } from './fail-closed.js';
import { gppDecision, gppGrants, type GppPing } from './gpp.js';
import { type TcData, tcfDecision, tcfGrants, type TcfNeeds } from './tcf.js';

export interface ConsentNeeds extends TcfNeeds {
  names: string[];
}

const named = new Map<string, boolean>();
let tcf: TcData | undefined;
let gpp: GppPing | undefined;

const linkTcf = cmpLink('__tcfapi', (data: TcData | null, success) => {
  tcf = tcfDecision(tcf, data, success);
  announce('consent');
});
const linkGpp = cmpLink('__gpp', (event: { pingData?: GppPing } | null) => {
  gpp = gppDecision(gpp, event?.pingData);
  announce('consent');
});

/** Grants or refuses a name that slots list in `consent`. */
export function consent(name: string, granted: boolean): void {
  // The string "false", say from a cookie, must not grant anything.
  if (typeof granted !== 'boolean') throw new TypeError('consent() needs true or false');
  named.set(name.toLowerCase(), granted);
  announce('consent');
}

function answerTo(name: string, needs: ConsentNeeds): boolean | undefined {
  if (name === BAD_VALUE) return false;
  if (name === 'gpc') return !(navigator as { globalPrivacyControl?: boolean }).globalPrivacyControl;
  if (name === 'gpp') {
    linkGpp();
    return gpp && gppGrants(gpp, needs);
  }
  if (name !== 'tcf') return named.get(name);
  linkTcf();
  return tcf && failClosed('TCF data', () => tcfGrants(tcf!, needs));
}

/** True when every name is granted, false when any is refused, and otherwise undefined. */
export function consentFor(needs: ConsentNeeds): boolean | undefined {
  const answers = needs.names.map((name) => answerTo(name.toLowerCase(), needs));
  if (answers.includes(false)) return false;
  return answers.includes(undefined) ? undefined : true;
}

export function consentAnswered(needs: ConsentNeeds, signal: Signal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    const check = () => {
      if (consentFor(needs) !== undefined) done();
    };
    onChangeOf('consent', signal, check);
    // A consent manager does not announce its arrival.
    poll(signal, check);
  });
}
