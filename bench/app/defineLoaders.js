import { idFor } from './workload.js';

/** Gives a function from a load of the workload to its defined loader, which also has `options`. */
export function loadersBy(defineLoader, options) {
  const loaders = new Map();
  return function loaderOf(load) {
    if (!loaders.has(load)) {
      const { key, usesId, needs, isStreamed } = load;
      const method = isStreamed ? 'lateRecords' : 'records';
      const loader = defineLoader({
        ...options,
        key,
        ...(isStreamed && { wait: 'never' }),
        ...(usesId && { args: ({ params }) => params.id }),
        ...(needs && { needs: { parent: loaderOf(needs) } }),
        promise: ({ args, needs, helpers }) =>
          helpers.api[method](key, idFor(load, { id: args }, needs?.parent)),
      });
      loaders.set(load, loader);
    }
    return loaders.get(load);
  };
}
