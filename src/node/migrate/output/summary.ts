import type { Finding } from './findings.js';

/** Writes the setting that trusts some hosts, as the reader of the summary would give it. */
export type SpellTrust = (hosts: string[]) => string;

const asFlag: SpellTrust = (hosts) => `--trust ${hosts.join(',')}`;

/** One line for each finding, and a count. */
export function summarise(file: string, { findings }: { findings: Finding[] }, spellTrust = asFlag): string {
  const wrapped = findings.filter((finding) => finding.wrapped).length;
  const lines = findings.map(({ line, wrapped, text, trust }) => {
    const advice = trust ? ` (${spellTrust(trust)} wraps it)` : '';
    return `${file}:${line}: ${wrapped ? 'wrapped' : 'left'} ${text}${advice}`;
  });
  return [...lines, `${file}: ${wrapped} wrapped, ${findings.length - wrapped} left`].join('\n');
}

/** Gathers the hosts whose scripts still hold the parser, over all the pages of a run. */
export class BlockingHosts {
  readonly #byHost = new Map<string, { trust: Set<string>; reason?: string }>();

  add(findings: Finding[]): void {
    for (const { host, blocks, trust = [], reason } of findings) {
      if (!blocks || !host) continue;
      const entry = this.#byHost.get(host) ?? { trust: new Set() };
      for (const trusted of trust) entry.trust.add(trusted);
      if (!trust.length) entry.reason ??= reason;
      this.#byHost.set(host, entry);
    }
  }

  /** Each host with the setting that wraps its tags, or the reason why none does. Empty if no host blocks. */
  summarise(spellTrust = asFlag): string {
    const width = [...this.#byHost.keys()].reduce((widest, host) => Math.max(widest, host.length), 0);
    const lines = [...this.#byHost].map(([host, { trust, reason }]) => {
      const setting = trust.size ? spellTrust([...trust]) : undefined;
      const cure = setting && reason ? `${setting} wraps some; another has to stay: ${reason}` : setting;
      return `  ${host.padEnd(width)}  ${cure ?? `stays: ${reason}`}`;
    });
    return lines.length ? ['These hosts can still freeze a page:', ...lines].join('\n') : '';
  }
}
