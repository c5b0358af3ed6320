import type { AnyNode, Function as FunctionNode, MemberExpression } from 'acorn';

export function constantOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === 'Literal') return String(node.value);
  if (node?.type !== 'BinaryExpression' || node.left.type !== 'Literal' || node.right.type !== 'Literal')
    return undefined;
  return `${node.left.value}${node.right.value}`;
}

export function keyOf(key: AnyNode, isComputed: boolean): string | undefined {
  return key.type === 'Identifier' && !isComputed ? key.name : constantOf(key);
}

export const memberName = ({ property, computed }: MemberExpression) => keyOf(property, computed);
export const isFunction = (node: AnyNode): node is AnyNode & FunctionNode => 'params' in node;
