import type { AnyNode, CallExpression, Function as FunctionNode, NewExpression, Program } from 'acorn';
import { base } from 'acorn-walk';
import { MASK } from '../source/ranges.js';
import { bindsReaderEvent, isJqueryMethod, isReaderEvent, noteCall } from './call-effects.js';
import { noEffects, rootOf } from './effects.js';
import { constantOf, isFunction, keyOf, memberName } from './syntax.js';
import { isLocal, READER_HANDLERS, type Reference, type Scope, type Unit } from './unit.js';

interface Place {
  scope: Scope;
  unit: Unit;
  /** The global that a function found here would be kept in. */
  home?: string;
  isConditional?: boolean;
  /** The code here is in a callback, or its errors are caught. */
  isSheltered?: boolean;
  /** What an identifier here is, if not a read. */
  role?: Reference['kind'] | 'local';
  /** Where the assignment ends whose target this is. */
  assignedAt?: number;
  /** That assignment's value is an object literal. */
  isObject?: boolean;
}

interface Step {
  node: AnyNode;
  place: Place;
}

type Visit = (node: AnyNode, place: Place) => void;
type Visitor = (node: AnyNode, place: Place, visit: Visit) => void;

const JOINS_STRINGS = /^\s*(\+|\)\s*;?\s*\w+\.write(ln)?\s*\(|;\s*\w+\s*\+=)\s*$/;
const PAGE_STATE = /^(location|on[a-z]+)\b|^document\.(?!\w*_)/;
const BRANCHES = /^(If|Switch|For|ForIn|ForOf|While|DoWhile)Statement$|^(Conditional|Logical)Expression$/;

/** Finds a script's references, strings and writes. It keeps a stack of its own, since a long sum is a deep tree. */
export function walkCode(program: Program, code: string): Map<string, Unit> {
  const units = new Map<string, Unit>();
  const aliases = new Map([
    ['window', 'window'],
    ['self', 'window'],
    ['globalThis', 'window'],
    ['document', 'document'],
  ]);
  const calledAtOnce = new Set<AnyNode>();
  const globalScope: Scope = { names: new Set() };

  function unitCalled(name: string): Unit {
    if (!units.has(name)) units.set(name, { name, references: [], effects: noEffects(), textEnd: 0 });
    return units.get(name)!;
  }

  /** Gives `a.b.c` the path `a.c`. There is none for a member of what a call returns. */
  function targetOf(node: AnyNode, { scope, unit }: Place): Pick<Reference, 'path' | 'scope'> | undefined {
    const members: string[] = [];
    let root = node;
    while (root.type === 'MemberExpression') {
      members.push(memberName(root) ?? '*');
      root = root.object;
    }
    const pathFrom = (name: string) => (members.length ? `${name}.${members[0]}` : name);
    if (root.type === 'ThisExpression' && unit.name.includes('.')) return { path: pathFrom(rootOf(unit.name)) };
    if (root.type !== 'Identifier') return undefined;
    const alias = aliases.get(root.name);
    if (alias === 'window' && members.length) return { path: pathFrom(members.pop()!) };
    return alias ? { path: pathFrom(alias) } : { path: pathFrom(root.name), scope };
  }

  function refer(kind: Reference['kind'], node: AnyNode, place: Place): void {
    const target = targetOf(node, place);
    const { isObject, isConditional, isSheltered, assignedAt: position = node.start } = place;
    const isDirect =
      node.type === 'MemberExpression' && targetOf(node.object, place)?.path === rootOf(target?.path ?? '');
    const isCertain = !isConditional && !isSheltered;
    if (target) place.unit.references.push({ kind, position, isCertain, isDirect, isObject, ...target });
    const changesPage = !target || PAGE_STATE.test(target.path);
    if (changesPage && (kind === 'set' || kind === 'change')) place.unit.effects.touchesPage = true;
  }

  function addText({ unit }: Place, { start, end }: AnyNode, text: string): void {
    const isJoined = start - unit.textEnd < 200 && JOINS_STRINGS.test(code.slice(unit.textEnd, start));
    unit.effects.text += isJoined ? text : MASK + text;
    unit.textEnd = end;
  }

  function noteAlias(name: AnyNode | undefined, value: AnyNode): void {
    const alias = value.type === 'Identifier' ? aliases.get(value.name) : undefined;
    if (alias && name?.type === 'Identifier') aliases.set(name.name, alias);
  }

  /** `a = a || b` only gives a default, and `a = a + 1` is a change, which the read of `a` shows. */
  function assign(target: AnyNode, value: AnyNode, role: Place['role'], place: Place, visit: Visit): void {
    const named = targetOf(target, place);
    const path = named?.path;
    const isGlobal = place.scope === globalScope || (target.type === 'MemberExpression' && named && !isLocal(named));
    const home = isGlobal && path && !PAGE_STATE.test(path) ? path : homeOf(path, place);
    const isDefault =
      value.type === 'LogicalExpression' && role === 'set' && targetOf(value.left, place)?.path === path;
    const isObject = (value.type === 'LogicalExpression' ? value.right : value).type === 'ObjectExpression';
    const member = target.type === 'MemberExpression' ? memberName(target) : undefined;
    if (member) place.unit.effects.defines.add(`.${member}`);
    visit(target, { ...place, role: isDefault ? 'default' : role, assignedAt: value.end, isObject });
    visit(
      value,
      isFunction(value) && /^on/.test(member ?? '') && isReaderEvent(member) ? inHandler(place) : { ...place, home },
    );
    if (target.type === 'Identifier' && place.scope !== globalScope) noteAlias(target, value);
    else if (value.type === 'Identifier' && value.name === 'document') noteAlias(target, value);
  }

  function inHandler({ scope }: Place): Place {
    return { scope, unit: unitCalled(READER_HANDLERS) };
  }

  function homeOf(member: string | undefined, { home }: Place): string | undefined {
    return home && member && !PAGE_STATE.test(member) ? `${rootOf(home)}.${member}` : undefined;
  }

  function call(node: CallExpression | NewExpression, place: Place, visit: Visit): void {
    const { callee, arguments: values } = node;
    const { effects } = place.unit;
    const method = (callee.type === 'MemberExpression' ? memberName(callee) : targetOf(callee, place)?.path) ?? '';

    const invoked = callee.type === 'MemberExpression' && /^(call|apply)$/.test(method) ? callee.object : callee;
    const path = targetOf(invoked, place)?.path ?? '';
    if (isFunction(invoked)) calledAtOnce.add(invoked);
    if (isFunction(callee)) values.forEach((value, index) => noteAlias(callee.params[index], value));

    const facts = { path, method, argument: constantOf(values[0]), isConditional: place.isConditional };
    noteCall(effects, facts);
    const receiver =
      callee.type === 'MemberExpression' && callee.object.type === 'CallExpression' ? callee.object.callee : callee;
    const isOnJquery = /^(\$|jQuery)(\.|$)/.test(targetOf(receiver, place)?.path ?? '');
    if (isOnJquery && !isJqueryMethod(method)) effects.plugins.add(method);

    visit(callee, { ...place, role: 'call' });
    for (const value of values) {
      if (isFunction(value) && bindsReaderEvent(facts)) {
        visit(value, inHandler(place));
      } else if (isFunction(value) && method === 'push' && path) {
        // A library runs its queue once it has loaded, so a queued function cannot be too early for that library.
        visit(value, { ...place, home: undefined, scope: { names: new Set([rootOf(path)]), parent: place.scope } });
      } else {
        // Any other callback may well be run at once, so it is part of the caller.
        visit(value, { ...place, home: undefined });
      }
    }
  }

  function enterFunction(node: AnyNode & FunctionNode, place: Place, visit: Visit): void {
    const scope = { names: new Set(['arguments']), parent: place.scope };
    let { home } = place;
    if (node.id && node.type === 'FunctionDeclaration') {
      place.scope.names.add(node.id.name);
      refer('declare', node.id, place);
      home = place.scope === globalScope ? node.id.name : homeOf(node.id.name, place);
    } else if (node.id) {
      scope.names.add(node.id.name);
    }
    const runsLater = !calledAtOnce.has(node);
    const isSheltered = place.isSheltered || runsLater;
    const inside = home && runsLater ? { scope, unit: unitCalled(home) } : { ...place, scope, home, isSheltered };
    for (const parameter of node.params) visit(parameter, { ...inside, role: 'local' });
    visit(node.body, inside);
  }

  /** Visits a node that tells something, and says whether it was one. */
  function note(node: AnyNode, given: Place, visit: Visit): boolean {
    const place = { ...given, role: undefined, assignedAt: undefined, isObject: undefined };
    switch (node.type) {
      case 'Identifier':
        if (given.role === 'local') place.scope.names.add(node.name);
        else refer(given.role ?? 'read', node, given);
        return true;
      case 'MemberExpression': {
        refer(given.role === 'local' ? 'read' : (given.role ?? 'read'), node, given);
        let owner: AnyNode = node;
        while (owner.type === 'MemberExpression') {
          if (owner.computed && constantOf(owner.property) === undefined) visit(owner.property, place);
          owner = owner.object;
        }
        if (owner.type !== 'Identifier') visit(owner, place);
        return true;
      }
      case 'Literal':
        if (typeof node.value === 'string') addText(place, node, node.value);
        return true;
      case 'TemplateElement':
        addText(place, node, node.value.cooked ?? '');
        return true;
      case 'VariableDeclarator':
        visit(node.id, { ...place, role: 'local' });
        if (node.init) assign(node.id, node.init, 'set', place, visit);
        else visit(node.id, { ...place, role: 'declare' });
        return true;
      case 'AssignmentExpression':
        assign(node.left, node.right, node.operator === '=' ? 'set' : 'change', place, visit);
        return true;
      case 'AssignmentPattern':
        visit(node.left, given);
        visit(node.right, place);
        return true;
      case 'UpdateExpression':
        visit(node.argument, { ...place, role: 'change' });
        return true;
      case 'UnaryExpression':
        visit(node.argument, { ...place, role: node.operator === 'typeof' ? 'test' : undefined });
        return true;
      case 'ForInStatement':
      case 'ForOfStatement': {
        const target = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]!.id : node.left;
        if (target !== node.left) visit(target, { ...place, role: 'local' });
        visit(target, { ...place, role: 'set' });
        visit(node.right, place);
        visit(node.body, { ...place, isConditional: true });
        return true;
      }
      case 'TryStatement':
        for (const part of [node.block, node.handler, node.finalizer])
          if (part) visit(part, { ...place, isSheltered: true });
        return true;
      case 'CatchClause':
        if (node.param) visit(node.param, { ...place, role: 'local' });
        visit(node.body, { ...place, isConditional: true });
        return true;
      case 'ClassDeclaration':
        if (node.id) assign(node.id, node.body, 'set', place, visit);
        if (node.id) place.scope.names.add(node.id.name);
        if (node.superClass) visit(node.superClass, place);
        return true;
      case 'Property':
      case 'MethodDefinition':
        place.unit.effects.defines.add(`.${keyOf(node.key, node.computed)}`);
        visit(node.value, { ...place, home: homeOf(keyOf(node.key, node.computed), place) });
        return true;
      case 'CallExpression':
      case 'NewExpression':
        call(node, place, visit);
        return true;
      default:
        if (isFunction(node)) enterFunction(node, place, visit);
        return isFunction(node);
    }
  }

  const stack: Step[] = [{ node: program, place: { scope: globalScope, unit: unitCalled('') } }];
  while (stack.length) {
    const { node, place } = stack.pop()!;
    const children: Step[] = [];
    const visit: Visit = (child, childPlace) => children.push({ node: child, place: childPlace });
    if (!note(node, place, visit)) {
      const inside = node.type.endsWith('Pattern') ? place : { ...place, role: undefined, assignedAt: undefined };
      const visitChildren = (base as Record<string, Visitor | undefined>)[node.type];
      visitChildren?.(node, BRANCHES.test(node.type) ? { ...inside, isConditional: true } : inside, visit);
    }
    while (children.length) stack.push(children.pop()!);
  }
  return units;
}
