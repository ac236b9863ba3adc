// The little of ESTree that the plugin reads. Vite 7 and 8 have different parsers, which agree on it.

export interface SyntaxNode {
  type: string;
  start: number;
  end: number;
  name?: string;
  value?: unknown;
  directive?: string;
  optional?: boolean;
  computed?: boolean;
  id?: SyntaxNode | null;
  init?: SyntaxNode | null;
  body?: SyntaxNode;
  declaration?: SyntaxNode | null;
  source?: SyntaxNode;
  imported?: SyntaxNode;
  local?: SyntaxNode;
  key?: SyntaxNode;
  callee?: SyntaxNode;
  object?: SyntaxNode;
  property?: SyntaxNode;
  declarations?: SyntaxNode[];
  params?: SyntaxNode[];
  specifiers?: SyntaxNode[];
  arguments?: SyntaxNode[];
  properties?: SyntaxNode[];
  quasis?: { value: { cooked: string } }[];
}

const isNode = (value: unknown): value is SyntaxNode =>
  !!value && typeof value === 'object' && 'type' in value;

export const childrenOf = (node: object): SyntaxNode[] => Object.values(node).flat().filter(isNode);

/** Every node below `root`, at any depth. */
export function nodesIn(root: object): SyntaxNode[] {
  const nodes = childrenOf(root);
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The text of a string that has no variable parts. */
export function textOf(node: SyntaxNode | undefined): string | undefined {
  if (node?.quasis?.length === 1) return node.quasis[0]?.value.cooked;
  return typeof node?.value === 'string' ? node.value : undefined;
}

/** A chain of names as it is written, such as `React.lazy`. Any other part of it is a `?`. */
export function pathOf(node: SyntaxNode | undefined): string {
  if (node?.type === 'MetaProperty') return 'import.meta';
  const isDotted = node?.type === 'MemberExpression' && !node.computed && !node.optional;
  return isDotted ? `${pathOf(node.object)}.${pathOf(node.property)}` : (node?.name ?? '?');
}

export interface Imported {
  name: string;
  file: string;
  exported: string;
}

export const importsIn = (program: object): Imported[] =>
  childrenOf(program)
    .filter(({ type }) => type === 'ImportDeclaration')
    .flatMap(({ source, specifiers = [] }) =>
      specifiers.map(({ local, imported }) => ({
        name: local?.name ?? '',
        file: textOf(source) ?? '',
        exported: imported?.name ?? 'default',
      })),
    );

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export const insertAt = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });

/** The edits must not overlap. Those at one place keep their order. */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, text } of [...edits].sort((a, b) => a.start - b.start)) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}
