import globals from 'globals';
import { MASK } from '../source/ranges.js';
import { type Effects, noEffects, rootOf } from './effects.js';
import { parseCode } from './parse-code.js';
import { isLocal, READER_HANDLERS, type Unit } from './unit.js';
import { walkCode } from './walk-code.js';

export interface CodeFacts {
  /** What it does when it runs. */
  own: Effects;
  /** What its global functions do when they are called, by `name` or `name.member`. */
  functions: Map<string, Effects>;
  /** What it does only when the reader clicks or types. */
  handlers: Effects;
  /** The globals that it declares, with a value or without. */
  declares: Set<string>;
  /** It is nested too deep to be read. */
  isUnreadable?: boolean;
}

const BUILT_IN = new Set([
  ...Object.keys(globals.builtin),
  ...Object.keys(globals.browser),
  'ActiveXObject',
  'attachEvent',
  '✖',
  '*',
]);

/** Sorts a unit's references by what they do to the globals. A name that is set before it is read ties it to nothing. */
function resolve({ name: unitName, references, effects }: Unit, declares: Set<string>): Effects {
  const used = new Set<string>();
  const assigned = new Set<string>();
  for (const reference of references.sort((a, b) => a.position - b.position)) {
    const { kind, path } = reference;
    const name = rootOf(path);
    if (isLocal(reference)) {
      // It may be a private function of the same module.
      if (kind === 'call' && unitName.includes('.')) effects.mentions.add(`${rootOf(unitName)}.${name}`);
      continue;
    }

    if (BUILT_IN.has(name)) continue;
    if (kind === 'declare') {
      declares.add(name);
      continue;
    }

    const isAssignment = (kind === 'set' || kind === 'default') && path === name;
    if (isAssignment) effects.defines.add(name);
    if (isAssignment && reference.isObject) effects.objects.add(name);
    if (kind === 'call' && reference.isDirect) effects.methods.add(path);

    const isFresh = effects.sets.has(name);
    const wasRead = effects.reads.has(name);
    if (kind === 'set') assigned.add(path);
    if (kind === 'set' && path === name) {
      if (!wasRead) effects.sets.add(name);
      else if (effects.needs.has(name)) effects.changes.add(name);
      else effects.extends.add(name);
      if (wasRead && !reference.isCertain && !effects.needs.has(name)) effects.defaults.add(name);
      else effects.defaults.delete(name);
    } else if (kind === 'default' || (kind === 'call' && path.endsWith('.push'))) {
      if (!isFresh) effects.extends.add(name);
      if (!isFresh) effects.reads.add(name);
      if (kind === 'call') effects.calls.add(path);
      effects.defaults.delete(name);
    } else {
      if (kind !== 'set') used.add(path).add(name);
      if (kind === 'call') effects.calls.add(path);
      if (kind === 'call' || kind === 'read') effects.mentions.add(path);
      if (isFresh) continue;
      effects.reads.add(name);
      const isTest = kind === 'test' || (kind === 'read' && !reference.scope && path === name);
      if (!isTest) effects.needs.add(name);
      if (!isTest && reference.isCertain) effects.certainNeeds.add(name);
      if (kind === 'set' || kind === 'change') effects.changes.add(name);
    }
  }
  for (const path of assigned) if (!used.has(path)) effects.settings.add(path);
  effects.text = effects.text.replace(/%(2[0-9a-f]|3[a-f])/gi, (escape) => decodeURIComponent(escape)) + MASK;
  return effects;
}

export function analyseCode(text: string): CodeFacts {
  const facts: CodeFacts = { own: noEffects(), handlers: noEffects(), functions: new Map(), declares: new Set() };
  const parsed = parseCode(text);
  if (!parsed) return { ...facts, isUnreadable: true };

  for (const [name, unit] of walkCode(parsed.program, parsed.code)) {
    const effects = resolve(unit, facts.declares);
    if (name === READER_HANDLERS) facts.handlers = effects;
    else if (name) facts.functions.set(name, effects);
    else facts.own = effects;
  }
  for (const name of facts.own.sets) facts.declares.add(name);
  // Its own functions are there from its start.
  for (const name of facts.functions.keys()) {
    if (!facts.declares.has(name)) continue;
    facts.own.reads.delete(name);
    facts.own.needs.delete(name);
    facts.own.certainNeeds.delete(name);
    facts.own.sets.add(name);
  }
  return facts;
}
