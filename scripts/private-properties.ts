import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** The files that declare what pages, consent managers and frames read and supply. */
const PUBLIC_TYPES = /\/(consent\/(gpp|tcf)|slot\/(configure|report|scope)|writers\/(standing|tag-report|write))\.ts$/;
/** Bundled apart, so the names that it uses have to stay as they are. */
const ADD_ON = /postscribe/;

const LIT = 'node_modules/@lit/reactive-element/reactive-element.js';
/** Lit's members that only Lit and the element call. Not among them: those it looks up as strings or as globals. */
const LIT_INTERNALS = [
  '_\\$\\w+', '(add|remove)Controller', 'addInitializer', 'createProperty', 'createRenderRoot', 'elementStyles', 'enableUpdating',
  'finalize(Styles)?', 'firstUpdated', '(from|to)Attribute', 'getProperty(Descriptor|Options)', 'getUpdateComplete', 'hasChanged',
  'hasUpdated', 'host(Connected|Disconnected|Updated?)', 'isUpdatePending', 'noAccessor', '(perform|request|schedule|should|will)Update',
  'renderRoot', 'shadowRootOptions', 'useDefault', 'converter', 'reflect', 'wrapped', 'updated', 'styles', 'attribute',
];

/**
 * Matches the property names that the minifier may shorten: those for which every use in `entries` and their imports
 * resolves to a member of one of this project's internal interfaces. A name in any doubt is kept.
 */
export function privateProperties(entries: string[]): RegExp {
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const isSource = ({ isDeclarationFile }: ts.SourceFile) => !isDeclarationFile;
  // A key that is declared only by a literal or a cast may be meant for anyone.
  const isInternal = (member: ts.Declaration) =>
    ts.isInterfaceDeclaration(member.parent) && isSource(member.getSourceFile()) && !PUBLIC_TYPES.test(member.getSourceFile().fileName);

  const used = new Set<string>();
  const kept = new Set(readFileSync(LIT, 'utf8').match(/(?<=\.)\w+/g));

  function visit(node: ts.Node): void {
    const use = propertyUse(node, checker);
    if (use) {
      const isOurs = use.symbol?.declarations?.some(isInternal) && !ADD_ON.test(node.getSourceFile().fileName);
      (isOurs ? used : kept).add(use.name);
    }
    // A property may also be reached by a string.
    if (ts.isStringLiteral(node) && !ts.isImportDeclaration(node.parent)) kept.add(node.text);
    if (ts.isClassElement(node) && node.name) kept.add(node.name.getText());
    ts.forEachChild(node, visit);
  }
  program.getSourceFiles().filter(isSource).forEach(visit);

  return new RegExp(`^(${[...[...used].filter((name) => !kept.has(name)), ...LIT_INTERNALS].join('|')})$`);
}

/** The property that `node` reads, destructures or supplies, with the declaration that gives it its meaning. */
function propertyUse(node: ts.Node, checker: ts.TypeChecker): { name: string; symbol?: ts.Symbol } | undefined {
  const lookUp = (name: ts.Node, type?: ts.Type) => ({
    name: name.getText(),
    symbol: type?.getNonNullableType().getProperty(name.getText()),
  });
  if (ts.isPropertyAccessExpression(node)) return lookUp(node.name, checker.getTypeAtLocation(node.expression));
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    return lookUp(node.propertyName ?? node.name, checker.getTypeAtLocation(node.parent));
  }
  if (ts.isObjectLiteralElement(node) && node.name && ts.isObjectLiteralExpression(node.parent)) {
    const expected = checker.getContextualType(node.parent)?.getNonNullableType();
    // An async function's result is expected to be a value or a promise of it.
    return lookUp(node.name, expected && (checker.getAwaitedType(expected) ?? expected));
  }
  return undefined;
}
