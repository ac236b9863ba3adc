// The little of ESTree that the plugin reads. Vite 7 and 8 have different parsers, which agree on it.

export interface SyntaxNode {
  type: string;
  end: number;
  name?: string;
  value?: unknown;
  source?: SyntaxNode;
  imported?: SyntaxNode;
  local?: SyntaxNode;
  key?: SyntaxNode;
  callee?: SyntaxNode;
  specifiers?: SyntaxNode[];
  arguments?: SyntaxNode[];
  properties?: SyntaxNode[];
  quasis?: { value: { cooked: string } }[];
}

/** Every node of a program, at any depth. */
export function nodesIn(program: object): SyntaxNode[] {
  const objects = [program];
  for (const object of objects) {
    for (const inner of Object.values(object) as unknown[]) {
      if (inner && typeof inner === 'object') objects.push(inner);
    }
  }
  return objects.filter((object): object is SyntaxNode => 'type' in object);
}

/** The text of a string that has no variable parts. */
export function textOf(node: SyntaxNode | undefined): string | undefined {
  if (node?.quasis?.length === 1) return node.quasis[0]?.value.cooked;
  return typeof node?.value === 'string' ? node.value : undefined;
}
