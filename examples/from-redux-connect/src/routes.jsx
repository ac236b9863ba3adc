import React from 'react';
import { Redirect } from 'react-router-dom';
import Layout from './Layout';
import Moons, { moons } from './Moons';
import Planet from './Planet';
import Problem from './Problem';

export const routes = [
  {
    component: Layout,
    routes: [
      { path: '/', exact: true, render: () => <Redirect to="/planets/earth" /> },
      { path: '/planets/:id', component: Planet },
      { path: '/moons/:id', component: Moons, promises: [moons] },
      { component: Problem },
    ],
  },
];
