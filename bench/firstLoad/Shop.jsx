// The layout of both projects.
import { Link, Outlet } from 'react-router';
import { labelOf } from '../app/workload.js';

export const Shop = ({ records }) => (
  <main>
    <Link to="/products/8">Another product</Link>
    <p>{labelOf(records)}</p>
    <Outlet />
  </main>
);
