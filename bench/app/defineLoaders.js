import { idFor } from './workload.js';

/** Gives a function from a load of the workload to its defined loader. */
export function loadersBy(defineLoader) {
  const loaders = new Map();
  return function loaderOf(load) {
    if (!loaders.has(load)) {
      const { key, usesId, needs } = load;
      const loader = defineLoader({
        key,
        ...(usesId && { args: ({ params }) => params.id }),
        ...(needs && { needs: { parent: loaderOf(needs) } }),
        promise: ({ args, needs, helpers }) =>
          helpers.api.records(key, idFor(load, { id: args }, needs?.parent)),
      });
      loaders.set(load, loader);
    }
    return loaders.get(load);
  };
}
