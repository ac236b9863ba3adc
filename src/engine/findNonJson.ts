/** Says what JSON would change or refuse in `value`, if anything. `path` begins the description. */
export function findNonJson(value: unknown, path: string, parents = new Set<object>()): string | undefined {
  if (value == null || typeof value === 'string' || typeof value === 'boolean') return undefined;
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : `${path} is ${value}`;
  if (typeof value !== 'object') return `${path} is a ${typeof value}`;
  if (parents.has(value)) return `${path} is circular`;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (!Array.isArray(value) && prototype && Object.getPrototypeOf(prototype)) {
    return `${path} is a ${value.constructor.name}`;
  }
  parents.add(value);
  for (const [name, inner] of Object.entries(value)) {
    const problem = findNonJson(inner, `${path}.${name}`, parents);
    if (problem) return problem;
  }
  parents.delete(value);
  return undefined;
}
