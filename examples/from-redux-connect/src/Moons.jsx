// The second step of the migration: a defined loader. It starts beside the layout's item,
// is aborted when the visitor leaves, and is cached for Back and for a minute after.
import React from 'react';
import { defineLoader, useLoader } from 'redux-ahead/react-router-5';
import Problem from './Problem';

export const moons = defineLoader({
  key: 'moons',
  args: ({ params }) => params.id,
  staleTime: 60_000,
  promise: ({ args, helpers, signal }) => helpers.api.get(`/moons/${args}`, signal),
});

export default function Moons() {
  const { data, loaded, error } = useLoader(moons);
  if (!loaded) return error && <Problem status={error.status ?? 500} />;
  return (
    <>
      <h1>Moons of {data.planet}</h1>
      <p>{data.names.join(', ') || 'It has none.'}</p>
    </>
  );
}
