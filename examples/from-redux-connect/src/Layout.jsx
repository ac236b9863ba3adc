// As it was written for redux-connect. Only the import has changed.
import React from 'react';
import { renderRoutes } from 'react-router-config';
import { NavLink } from 'react-router-dom';
import { asyncConnect } from 'redux-ahead/react-router-5'; // was 'redux-connect'

const Layout = ({ planets = [], isLoading, route }) => (
  <>
    <nav>
      {planets.map(({ id, name }) => (
        <NavLink key={id} to={`/planets/${id}`}>
          {name}
        </NavLink>
      ))}
      {isLoading && <span role="status">Loading…</span>}
    </nav>
    <main>{renderRoutes(route.routes)}</main>
  </>
);

export default asyncConnect(
  [
    {
      key: 'planets',
      // Returning nothing keeps the value that is there.
      promise: ({ store, helpers }) =>
        store.getState().reduxAsyncConnect.planets ? undefined : helpers.api.get('/planets'),
    },
  ],
  (state) => ({ isLoading: !state.reduxAsyncConnect.loaded }),
)(Layout);
