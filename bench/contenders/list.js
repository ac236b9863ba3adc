// A contender's module exports `createServer(workload)`, which gives `async (url) => ({ html, state })`,
// and if it runs in the browser `mount(workload, container)`, which gives the function that unmounts it.
//
// Its `handler` exports `createHandler(workload)`, which gives a function from a `Request` to a `Response`, and its `app`
// is the folder of a Vite project with a lazy page. A `handler` with no such export sends what `createServer` gives.
//
// `role` is ours, peer or floor. `can` lists what it does besides serving a request: run in the `browser`,
// `prefetch`, `stream` a value, answer a form's `post`, `revalidate` behind a stale page, and let components own loads there (`own`) or on the server too (`ownOnServer`).
// `hasOneTable` gives it a process for each route table. One that `isSlow` is far from winning anything, so it is measured less.
export const CONTENDERS = [
  {
    id: 'ahead',
    name: 'redux-ahead',
    role: 'ours',
    file: 'contenders/ahead.jsx',
    handler: 'handlers/ahead.js',
    app: 'firstLoad/ahead',
    can: ['browser', 'prefetch', 'stream', 'post', 'revalidate', 'own', 'ownOnServer'],
  },
  {
    id: 'ahead-data',
    name: 'redux-ahead with a data router',
    role: 'ours',
    handler: 'handlers/aheadData.js',
    can: ['stream'],
  },
  {
    id: 'tanstack-router',
    name: 'TanStack Router',
    role: 'peer',
    file: 'contenders/tanstackRouter.jsx',
    handler: 'handlers/tanstackRouter.jsx',
    can: ['browser', 'prefetch', 'stream', 'revalidate'],
    hasOneTable: true,
  },
  {
    id: 'framework',
    name: "React Router's framework mode",
    role: 'peer',
    handler: 'handlers/framework.jsx',
    app: 'firstLoad/framework',
    can: ['stream', 'post'],
  },
  {
    id: 'react-router',
    name: 'React Router loaders',
    role: 'peer',
    file: 'contenders/reactRouter.jsx',
    handler: 'contenders/reactRouter.jsx',
    can: ['browser'],
  },
  {
    id: 'tanstack-query',
    name: 'React Router + TanStack Query',
    role: 'peer',
    file: 'contenders/tanstackQuery.jsx',
    handler: 'contenders/tanstackQuery.jsx',
    can: ['browser', 'prefetch', 'own'],
  },
  {
    id: 'rtk-query',
    name: 'React Router + RTK Query',
    role: 'peer',
    file: 'contenders/rtkQuery.jsx',
    handler: 'contenders/rtkQuery.jsx',
    can: ['browser', 'prefetch', 'own'],
    isSlow: true,
  },
  {
    id: 'redux-connect',
    name: 'redux-connect',
    role: 'peer',
    file: 'react-16/reduxConnect.js',
    can: ['browser'],
  },
  {
    id: 'ahead-5',
    name: 'Version 5 entry, plain items',
    role: 'ours',
    file: 'react-16/aheadPlain.js',
    can: ['browser'],
  },
  {
    id: 'ahead-5-defined',
    name: 'Version 5 entry, defined loaders',
    role: 'ours',
    file: 'react-16/aheadDefined.js',
    can: [],
  },
  {
    id: 'floor',
    name: 'Floor',
    role: 'floor',
    file: 'contenders/floor.jsx',
    handler: 'contenders/floor.jsx',
    can: [],
  },
];
