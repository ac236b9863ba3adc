// The app that every contender builds, described without any library: a route table and an API.

export const DEFAULTS = {
  /** Routes in the table, layouts included. */
  routes: 200,
  /** `nested`: sections of about nine pages. `flat`: every page under one layout with no path. */
  shape: 'nested',
  /** Loaders on a page's own route. Each of the two layouts above it has two. */
  loaders: 2,
  /** Records in each value. */
  records: 20,
  /** Components on each page that own a load. */
  owned: 0,
  /** Milliseconds that the API takes. With 0 it answers without a timer. */
  latency: 0,
  /** The first loader of each route needs the value of its parent's first loader. */
  chained: false,
  /** The last value of each page follows the shell, in the same response. */
  streamed: false,
  /** Values go stale at once. A page that is visited again shows them while they reload. */
  stale: false,
  /** The page's own route shows each of its records as a card. Forty cards are 2,000 elements. */
  cards: false,
  /** `accepted` or `refused`: each page has a form, a request posts it, and the API answers so. */
  post: 'none',
};

/** The text that is posted, where it leads if accepted, and the message if not. */
export const NOTE = { text: 'A note', next: '/thanks', refusal: 'That note is taken.' };

/** Visits go round this many pages, spread evenly over the table. */
export const VISITED = 16;

/** A loop, since `Array.from` would be a tenth of the fastest contender's request. */
function times(length, create) {
  const list = [];
  for (let at = 0; at < length; at++) list.push(create(at));
  return list;
}

export const createRecords = (key, id, length) =>
  times(length, (at) => ({
    id: at,
    of: id,
    name: `${key} ${id} #${at}`,
    price: at * 3,
    inStock: at % 2 === 0,
  }));

/** What a page shows of a value. */
export const labelOf = (records) => `[${records[0].name} of ${records.length}]`;

/** The id that a load asks the API for: from the value that it needs, else from the URL if it reads that. */
export const idFor = (load, params, needed) =>
  needed ? needed[0].of + 1 : load.usesId ? Number(params.id) : 0;

export const hrefOf = (page, id) => page.pattern.replace(':id', id);

function createTable({ routes, shape, loaders, owned, chained, streamed, stale, cards, post }) {
  const addRoute = (parent, name, path, count) => {
    const pattern = path ? `${parent.pattern.replace(/\/$/, '')}/${path}` : '/';
    const loads = times(count, (at) => ({
      key: `${name}-${at}`,
      usesId: pattern.includes(':id'),
      needs: chained && at === 0 ? parent?.loads[0] : undefined,
    }));
    const route = { name, path, pattern, loads, allLoads: [...(parent?.allLoads ?? []), ...loads] };
    if (parent) (parent.children ??= []).push(route);
    return route;
  };

  const isFlat = shape === 'flat';
  const root = addRoute(undefined, 'root', undefined, 2);
  const sections = times(isFlat ? 1 : Math.ceil(routes / 10), (at) =>
    addRoute(root, `s${at}`, isFlat ? undefined : `s${at}/:id`, 2),
  );
  const count = routes - sections.length - 1;
  const widgets = times(owned, (at) => `widget-${at}`);
  const pages = times(count, (at) => {
    const section = sections[Math.floor((at * sections.length) / count)];
    return Object.assign(addRoute(section, `p${at}`, isFlat ? `p${at}/:id` : `p${at}`, loaders), {
      widgets,
      hasCards: cards,
      hasForm: post !== 'none',
    });
  });
  const visited = times(VISITED, (at) => pages[Math.floor(((at + 0.5) * count) / VISITED)]);
  visited.forEach((page, at) => {
    page.next = visited[(at + 1) % VISITED];
    if (stale) page.next.previous = page;
  });
  if (streamed) for (const page of pages) page.loads.at(-1).isStreamed = true;
  return { root, visited };
}

function createApi(options) {
  const held = [];
  const api = {
    latency: options.latency,
    calls: 0,
    inFlight: 0,
    notes: 0,
    records(key, id) {
      api.calls++;
      if (!api.latency) return Promise.resolve(createRecords(key, id, options.records));
      api.inFlight++;
      return new Promise((resolve) =>
        setTimeout(() => {
          api.inFlight--;
          resolve(createRecords(key, id, options.records));
        }, api.latency),
      );
    },
    /** It answers only at `release`, so the value cannot be in the shell. */
    lateRecords: (key, id) => new Promise((resolve) => held.push(resolve)).then(() => api.records(key, id)),
    /** Resolves to whether the note is accepted. */
    async addNote(text) {
      if (text === NOTE.text) api.notes++;
      return options.post === 'accepted';
    },
    release: () => held.splice(0).forEach((resolve) => resolve()),
  };
  return api;
}

export function createWorkload(changes) {
  const options = { ...DEFAULTS, ...changes };
  const { root, visited } = createTable(options);
  const pageOf = (visit) => visited[visit % VISITED];
  const valueOf = (load, id) =>
    createRecords(load.key, idFor(load, { id }, load.needs && valueOf(load.needs, id)), options.records);
  return {
    options,
    root,
    api: createApi(options),
    /** Each visit has a URL of its own, so that nobody answers it from a cache of URLs. */
    urlOf: (visit) => hrefOf(pageOf(visit), visit),
    /** How many cards each page must have. */
    cards: options.cards ? options.loaders * options.records : 0,
    /** Every value that the page of a visit must have. */
    valuesOf: (visit) => [
      ...pageOf(visit).allLoads.map((load) => valueOf(load, visit)),
      ...pageOf(visit).widgets.map((name) => createRecords(name, 0, options.records)),
    ],
  };
}

/** A route's values, for loads that need no other. A streamed one, which is the last, is left as a promise. */
export async function fetchValues(api, loads, params) {
  const ask = (load) => api[load.isStreamed ? 'lateRecords' : 'records'](load.key, idFor(load, params));
  const answers = loads.map(ask);
  const streamed = loads.at(-1).isStreamed ? answers.splice(-1) : [];
  return [...(await Promise.all(answers)), ...streamed];
}

/** Runs a load after the one that it needs. `fetch` gets `{ key, id }`. */
export const runLoad = (load, params, fetch) =>
  load.needs
    ? runLoad(load.needs, params, fetch).then((needed) =>
        fetch({ key: load.key, id: idFor(load, params, needed) }),
      )
    : fetch({ key: load.key, id: idFor(load, params) });

/** The escaping that Redux's guide to server rendering advises. */
export const toScriptJson = (value) => JSON.stringify(value).replace(/</g, '\\u003c');
