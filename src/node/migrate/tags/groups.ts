import type { Page } from '../source/page.js';
import { isNear, spanOver } from './gaps.js';
import type { Group, Script } from './script.js';

/** No real tag has this many scripts. The limit keeps a huge page from taking quadratic time. */
const MOST_SCRIPTS = 50;

/** Which of a page's scripts are in which slot. */
export class Groups {
  readonly #byScript = new Map<Script, Group>();

  /** The place of the site's last external script. What that one uses of the scripts before it cannot be seen. */
  readonly lastSiteScript: number;

  constructor(
    readonly page: Page,
    readonly scripts: Script[],
  ) {
    this.lastSiteScript = scripts.findLastIndex(({ loads }) => loads === 'own');
  }

  /** Every group, in the page's order. */
  get all(): Group[] {
    return [...new Set(this.scripts.flatMap((script) => this.of(script) ?? []))];
  }

  of(script: Script | undefined): Group | undefined {
    return script && this.#byScript.get(script);
  }

  /** The script before this one, if nothing that a reader would see lies between. */
  neighbourBefore({ index, piece }: Script): Script | undefined {
    const previous = this.scripts[index - 1];
    return previous && isNear(this.page, previous.piece.end, piece.start) ? previous : undefined;
  }

  open(tag: Script): Group {
    const group: Group = { tag, scripts: [tag], start: tag.piece.start, end: tag.piece.end, after: new Set<Group>() };
    this.#byScript.set(tag, group);
    return group;
  }

  /** Adds the script just before or after a group, with its own group if it has one. False if no slot can hold both. */
  join(group: Group, script: Script): boolean {
    const other = this.of(script);
    const added = other ?? script.piece;
    const isBefore = added.start < group.start;
    const span = isBefore ? spanOver(this.page, added, group) : spanOver(this.page, group, added);
    if (!span || script.obstacle || script.piece.slot !== group.tag.piece.slot) return false;
    if (script.piece.isInHead !== group.tag.piece.isInHead) return false;

    const members = other?.scripts ?? [script];
    if (group.scripts.length + members.length > MOST_SCRIPTS) return false;
    group.scripts = isBefore ? [...members, ...group.scripts] : [...group.scripts, ...members];
    Object.assign(group, span);
    group.reason ??= other?.reason;
    for (const awaited of other?.after ?? []) group.after.add(awaited);
    for (const member of members) this.#byScript.set(member, group);
    return true;
  }
}
