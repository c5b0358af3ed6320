// Classic tags set a global and read it a hop later. By then another tag may have set the same one. There is one set
// of globals, and nothing is hidden: a tag only gets its own values back, for as long as its code runs.

import { bridgeJQuery } from '../patches/jquery.js';
import { type Member, setsAfresh, sharedHost } from './member.js';
import { isObject, locate, valueOf } from './names.js';

/** The page's footer scripts have run, and their handlers expect these to stay as they are. */
export const JQUERY_NAMES = ['jQuery', '$'];

/** A global, or a property that scripts have added to the document. */
interface Variable {
  name: string;
  holder: Record<string, unknown>;
  key: string;
  /** As it was when it was last looked at. */
  value?: unknown;
  /** The tag that assigned that. Missing if it was the page, or code with no known owner. */
  writer?: Member;
  /** The last value that no tag assigned. */
  pagesValue?: unknown;
  /** Code that is no tag's has raised it, as a counter or a clock of the page's. */
  isPagesCounter?: boolean;
  /** What each tag has left in it. */
  ownValues: WeakMap<Member, unknown>;
}

export interface Change {
  name: string;
  from: unknown;
  to: unknown;
}

const extendsList = (list: unknown, start: unknown) =>
  Array.isArray(list) && Array.isArray(start) && start.length > 0 && start.every((item, index) => item === list[index]);

/** Knows who assigned each global, by comparing them all before and after a tag's code. */
export class Globals {
  readonly #variables = new Map<string, Variable>();
  /** The keys that have been listed, be they variables or not. */
  readonly #listed = { window: new Set<string>(), document: new Set<string>() };
  readonly #parsing: Set<Member>;
  /** The tag whose code is running, or is about to. */
  #running?: Member;
  /** The same, if it has had a value put back. */
  #borrower?: Member;

  constructor(parsing: Set<Member>) {
    this.#parsing = parsing;
    // An async script may bring jQuery, and no turn lists the globals after that.
    for (const name of JQUERY_NAMES) this.#add(name);
    this.#look(this.#all(), undefined);
  }

  isAssignedByTag(name: string): boolean {
    return this.#variables.get(name)?.writer !== undefined;
  }

  /** Whether `member` has put something else in the place of one of the page's objects. */
  hasReplacedObject(member: Member): boolean {
    return this.#named(member.assigned).some(
      ({ pagesValue, ownValues }) => isObject(pagesValue) && ownValues.get(member) !== pagesValue,
    );
  }

  /** Whether any of the values that `member` now sees has been put back for it. */
  hasLentTo(member: Member): boolean {
    return this.#borrower === member;
  }

  /** Called before a tag's scripts run. Returns what to call after them, which tells what they have changed. */
  enterScripts(member: Member): () => Change[] {
    const leave = this.#enter(
      member,
      () => this.#all(),
      () => true,
    );
    return () => {
      // A tag that has begun with one copy of jQuery goes on with it, whoever loaded it.
      for (const variable of this.#named(JQUERY_NAMES)) {
        const copy = read(variable);
        if (copy) variable.ownValues.set(member, copy);
      }
      return leave();
    };
  }

  /**
   * The same for a timer or a listener. They may be frequent, so only the tag's own globals are looked at.
   * A listener for the page's events runs when inline every tag would have run, so it gets back only its jQuery.
   */
  enterCallback(member: Member, { isTimer }: { isTimer: boolean }): () => void {
    const variables = this.#named(new Set([...member.assigned, ...member.uses.keys(), ...JQUERY_NAMES]));
    // A value that the tag has built on another's, such as a count, goes on from where the others have left it.
    const isWanted = ({ name }: Variable) => JQUERY_NAMES.includes(name) || (isTimer && !buildsOn(member, name));
    return this.#enter(member, () => variables, isWanted);
  }

  /** A script of `member`'s has run out of turn, so it is taken to have made the changes since the last look. */
  creditAll(member: Member): Change[] {
    return this.#look(this.#all(), member);
  }

  /** An async script has run, which is `member`'s or else the page's. Of its changes only jQuery has to be told. */
  creditJQuery(member: Member | undefined): void {
    this.#look(this.#named(JQUERY_NAMES), member);
  }

  /** Gives the page its copy of jQuery back, if it had one and a finished tag's is in its place. */
  giveJQueryBack(member: Member): void {
    const variables = this.#named(JQUERY_NAMES);
    this.#look(variables, this.#running);
    for (const variable of variables) {
      if (variable.writer === member && variable.pagesValue !== undefined)
        assign(variable, variable.pagesValue, undefined);
    }
  }

  #enter(member: Member, list: () => Variable[], isWanted: (variable: Variable) => boolean): () => Change[] {
    const outer = this.#running;
    const variables = list();
    this.#look(variables, outer);
    this.#running = member;
    const loans = variables
      .filter((variable) => isToBePutBack(variable, member) && isWanted(variable))
      .map((variable) => ({
        variable,
        value: variable.value,
        writer: variable.writer,
        own: variable.ownValues.get(member),
      }));
    for (const { variable, own } of loans) assign(variable, own, member);
    this.#borrower = loans.length ? member : undefined;

    return () => {
      const changes = this.#look(list(), member);
      // What the tag has assigned in the meantime stands.
      for (const { variable, value, writer, own } of loans)
        if (Object.is(variable.value, own)) assign(variable, value, writer);
      // A turn may have ended inside a callback.
      if (this.#running === member) this.#running = outer;
      return changes;
    };
  }

  /** Puts the changes to `variables` down to `member`, or else to the page. */
  #look(variables: Variable[], member: Member | undefined): Change[] {
    const changes: Change[] = [];
    for (const variable of variables) {
      const { name, value: from } = variable;
      const to = read(variable);
      if (Object.is(from, to)) continue;
      bridgeJQuery(to);
      // The page's timers go on during a tag's turn, between the insertion of its script and the run.
      if (!member || (variable.isPagesCounter && !member.past.get(name)?.assigns)) {
        notePages(variable, to);
      } else {
        this.#noteTags(variable, member, to);
        changes.push({ name, from, to });
      }
    }
    // Two tags may both set `width = 300`, which only their code tells.
    for (const variable of member ? this.#named(member.past.keys()) : []) {
      const { name, ownValues, value } = variable;
      if (!setsAfresh(member!.past, name) || member!.assigned.has(name)) continue;
      member!.assigned.add(name);
      ownValues.set(member!, value);
    }
    return changes;
  }

  #noteTags(variable: Variable, member: Member, value: unknown): void {
    const { name, ownValues, value: old } = variable;
    // An earlier zone's script may have set the value that was there already, which no comparison shows.
    for (const other of old === undefined || isObject(old) ? [] : this.#parsing) {
      const isEarlierZone = other.place < member.place && other.hops > 0 && sharedHost(other, member);
      if (isEarlierZone && !ownValues.has(other)) ownValues.set(other, old);
    }
    ownValues.set(member, value);
    member.assigned.add(name);
    variable.value = value;
    variable.writer = member;
  }

  #named(names: Iterable<string>): Variable[] {
    return [...names].map((name) => this.#variables.get(name)).filter((variable) => variable !== undefined);
  }

  #all(): Variable[] {
    this.#list(Object.keys(window), this.#listed.window, '');
    this.#list(Object.keys(document), this.#listed.document, 'document.');
    return [...this.#variables.values()];
  }

  #list(keys: string[], listed: Set<string>, prefix: string): void {
    for (const key of keys) {
      if (listed.has(key)) continue;
      listed.add(key);
      const name = prefix + key;
      const { holder } = locate(name);
      // The document lists its named elements as keys.
      const isVariable = Object.getOwnPropertyDescriptor(holder, key)!.writable && !(prefix && isObject(valueOf(name)));
      if (isVariable && !this.#variables.has(name)) this.#add(name);
    }
  }

  #add(name: string): void {
    const { holder, key } = locate(name);
    this.#variables.set(name, { name, key, holder: holder as never, ownValues: new WeakMap() });
  }
}

/** A script may have turned a variable into a getter that throws, as ad blockers do. That must not stop other tags. */
function read({ holder, key, value }: Variable): unknown {
  try {
    return holder[key];
  } catch {
    return value;
  }
}

const buildsOn = ({ past }: Member, name: string) => Boolean(past.get(name)?.assigns && past.get(name)!.reads);

function isToBePutBack({ name, value, ownValues }: Variable, member: Member): boolean {
  const own = ownValues.get(member);
  if (!ownValues.has(member) || Object.is(own, value)) return false;
  if (JQUERY_NAMES.includes(name)) return true;
  // A stub that a library has replaced, or a list that has grown, has not been overwritten.
  return !(isObject(own) && buildsOn(member, name)) && !extendsList(value, own);
}

function assign(variable: Variable, value: unknown, writer: Member | undefined): void {
  if (Reflect.set(variable.holder, variable.key, value)) Object.assign(variable, { value, writer });
}

/** What the page has assigned is never undone, so every tag's claim ends. */
function notePages(variable: Variable, value: unknown): void {
  variable.isPagesCounter ||= typeof value === 'number' && typeof variable.value === 'number' && value > variable.value;
  Object.assign(variable, { value, pagesValue: value, writer: undefined, ownValues: new WeakMap() });
}
