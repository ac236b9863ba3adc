import { Links, Scripts } from 'react-router';
import { fetchRecords } from '../../api.js';
import { Shop } from '../../Shop.jsx';

export const loader = () => fetchRecords('shop');

export const Layout = ({ children }) => (
  <html>
    <head>
      <meta charSet="utf-8" />
      <link rel="icon" href="data:," />
      <Links />
    </head>
    <body>
      {children}
      <Scripts />
    </body>
  </html>
);

export default function Root({ loaderData }) {
  return <Shop records={loaderData} />;
}
