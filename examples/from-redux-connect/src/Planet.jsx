// As it was written for redux-connect. Only the import has changed. It loads on every visit.
import React from 'react';
import { Link } from 'react-router-dom';
import { asyncConnect } from 'redux-ahead/react-router-5'; // was 'redux-connect'
import Problem from './Problem';

function Planet({ planet, error, staticContext }) {
  if (error) return <Problem status={error.status ?? 500} staticContext={staticContext} />;
  if (!planet) return null;
  return (
    <>
      <h1>{planet.name}</h1>
      <p>A year there lasts {planet.year} days.</p>
      <Link to={`/moons/${planet.id}`}>Largest moons</Link>
    </>
  );
}

export default asyncConnect(
  [{ key: 'planet', promise: ({ match, helpers }) => helpers.api.get(`/planets/${match.params.id}`) }],
  (state) => ({ error: state.reduxAsyncConnect.loadState.planet?.error }),
)(Planet);
