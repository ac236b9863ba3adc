// Builds a scenario's app. Its loaders and components watch the rules as they run, and note each breach.
import React from 'react';

const at = (list, index) => list[index % list.length];

export function createWorld({ library, Outlet, useUrl }, scenario) {
  const { asyncConnect, defineLoader, useLoader } = library;
  const world = {
    breaches: [],
    /** The calls that are neither answered nor aborted. */
    open: [],
    time: 0,
    resetAt: 0,
    invalidatedAt: new Map(),
    /** The guards that have passed since the last reset, as `key id`. */
    passed: new Set(),
    hasRefused: false,
    /** What each mounted route last committed. */
    screen: new Map(),
  };
  const breach = (text) => world.breaches.push(text);

  function ask(call, signal?) {
    if (call.entry && world.open.some(({ entry }) => entry === call.entry))
      breach(`${call.entry} has two loads`);
    return new Promise((resolve, reject) => {
      const close = () => (world.open = world.open.filter((other) => other !== open));
      const value = { ...call.value, startedAt: ++world.time };
      const open = {
        ...call,
        settle: () => (close(), call.onPass?.(), resolve(call.module ?? value)),
        fail: (cause) => (close(), (world.hasRefused ||= !!call.entry?.startsWith('guard')), reject(cause)),
      };
      world.open.push(open);
      signal?.addEventListener('abort', close);
    });
  }

  const ARGS = { id: ({ params }) => params.id, query: ({ query }) => query.get('q'), none: () => null };

  function define(key, kind, { before = () => {}, onPass = undefined, needs = [], ...options }) {
    const loader = defineLoader({
      key,
      ...options,
      args: ARGS[kind],
      needs: Object.fromEntries(needs.map((need) => [need.loader.key, need.loader])),
      promise({ args, needs: values, signal }) {
        before(args);
        const entry = `${key}(${args})[${Object.values(values).map((value) => value.entry)}]`;
        return ask({ entry, value: { entry }, onPass: () => onPass?.(args) }, signal);
      },
    });
    const unique = [...new Set(needs)];
    return {
      loader,
      keys: [key, ...unique.flatMap((need) => need.keys)],
      entryAt: (url, args = { id: url.id, query: url.q, none: null }[kind]) =>
        `${key}(${args})[${unique.map((need) => need.entryAt(url))}]`,
    };
  }

  const shared = [];
  scenario.loaders.forEach(({ args, needs, wait, isFresh }, index) => {
    shared.push(
      define(`shared${index}`, args, {
        wait,
        staleTime: isFresh ? Infinity : 0,
        needs: index ? needs.map((need) => at(shared, need)) : [],
      }),
    );
  });

  const nodes = [];
  scenario.routes.forEach((spec, index) => {
    const parent = spec.parent === null || !index ? undefined : at(nodes, spec.parent);
    const guards = [...(parent?.guards ?? []), ...(spec.hasGuard ? [`guard${index}`] : [])];
    const checkGuards = (what, id) => {
      for (const guard of guards)
        if (!world.passed.has(`${guard} ${id}`)) breach(`${what} is behind ${guard}, which has not passed`);
    };
    const guard =
      spec.hasGuard &&
      define(`guard${index}`, 'id', { guard: true, onPass: (id) => world.passed.add(`guard${index} ${id}`) });
    const own = define(`own${index}`, 'id', { before: (id) => checkGuards(`own${index}`, id) });
    const declared = [own, ...new Set(spec.loaders.map((each) => at(shared, each)))];
    const owned = spec.owned === null ? undefined : at(shared, spec.owned);
    const itemKey = spec.item?.hasKey ? `item${index}` : undefined;
    const items = [spec.item ?? []].flat().map(({ wait }) => ({
      key: itemKey,
      wait,
      promise({ location, params, signal }) {
        checkGuards(`item${index}`, params.id);
        return ask({ value: { url: location.pathname + location.search } }, signal);
      },
    }));

    function Page(props) {
      const url = useUrl(props);
      const readings = [];
      /* eslint-disable react-hooks/rules-of-hooks -- the lists are fixed for each component */
      for (const each of declared)
        readings.push({ ...each, ...useLoader(each.loader), expected: each.entryAt(url) });
      if (owned)
        readings.push({ ...owned, ...useLoader(owned.loader, 'mine'), expected: owned.entryAt(url, 'mine') });
      if (itemKey) readings.push({ keys: [itemKey], ...useLoader(itemKey), injected: props[itemKey] });
      /* eslint-enable react-hooks/rules-of-hooks */

      for (const { data, error, expected, injected } of readings) {
        if (expected && data && data.entry !== expected)
          breach(`${url.text} shows ${data.entry}, not ${expected}`);
        // Beside its error, a plain item keeps its old value.
        if (!expected && !error && [data, injected].some((value) => value && value.url !== url.text))
          breach(`${url.text} shows the item of ${(data ?? injected).url}`);
      }
      if (props[own.loader.key] && props[own.loader.key].entry !== own.entryAt(url))
        breach(`${url.text} is injected ${props[own.loader.key].entry}`);

      React.useLayoutEffect(() => {
        checkGuards(`the page of route ${index}`, url.id);
        if (readings.some(({ data }) => data?.startedAt < world.resetAt))
          breach(`${url.text} shows a value from before the reset`);
        world.screen.set(index, readings);
        return () => void world.screen.delete(index);
      });
      return <Outlet {...props} />;
    }

    const brought = { Component: asyncConnect([own.loader, ...items])(Page) };
    nodes.push({
      parent,
      guards,
      segment: parent ? `r${index}` : `r${index}/:id`,
      pattern: parent ? `${parent.pattern}/r${index}` : `/r${index}/:id`,
      promises: [...declared.slice(1), guard].filter(Boolean).map(({ loader }) => loader),
      hasBoundary: spec.hasBoundary,
      brought,
      lazy: spec.isLazy ? () => ask({ module: brought }) : undefined,
    });
  });

  const pathOf = ({ route, id, query }) => at(nodes, route).pattern.replace(':id', id) + query;
  return Object.assign(world, { nodes, pathOf, sharedKey: (index) => at(shared, index).loader.key });
}
