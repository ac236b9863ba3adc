import { lazy, useEffect, useState } from 'react';
import { Outlet } from 'react-router';
import { useLoaderValue } from 'redux-ahead';
import { greeting } from './loaders';
import small from './small.svg';

function Layout() {
  const [fromWorker, setFromWorker] = useState();
  useEffect(() => {
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => setFromWorker(data);
    return () => worker.terminate();
  }, []);
  return (
    <main data-ready={fromWorker}>
      <h1>{useLoaderValue(greeting)}</h1>
      <img src={small} alt="" />
      <Outlet />
    </main>
  );
}

const retry = (load) => lazy(() => load().catch(load));

export const routes = [
  {
    path: '/',
    Component: Layout,
    promises: [greeting],
    children: [
      { path: 'shop/lazy', lazy: () => import('./Lazy') },
      { path: 'retried', Component: retry(() => import('./Retried')) },
    ],
  },
];
