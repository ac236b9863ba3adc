// React Router's framework mode, with its default server entry. `build` is what its Vite plugin makes of route files.
import {
  createRequestHandler,
  data,
  Form,
  Outlet,
  redirect,
  Scripts,
  useActionData,
  useLoaderData,
} from 'react-router';
import { Document } from '../app/Document.jsx';
import { NoteFields } from '../app/NoteFields.jsx';
import { listRecords, View } from '../app/View.jsx';
import { fetchValues, NOTE } from '../app/workload.js';
import * as entry from '../node_modules/@react-router/dev/dist/config/defaults/entry.server.node.tsx';

const Layout = ({ children }) => <Document scripts={<Scripts />}>{children}</Document>;

const NoteForm = () => (
  <Form method="post">
    <NoteFields {...useActionData()} />
  </Form>
);

async function addNote(api, request) {
  const text = (await request.formData()).get('text');
  if (!(await api.addNote(text))) return data({ text, message: NOTE.refusal }, { status: 422 });
  return redirect(NOTE.next, 303);
}

function flatten(route, api, parentId) {
  const module = {
    loader: ({ params }) => fetchValues(api, route.loads, params),
    default: function Page() {
      return (
        <View route={route} outlet={route.children && <Outlet />} Form={NoteForm}>
          {listRecords(useLoaderData())}
        </View>
      );
    },
    ...(route.hasForm && { action: ({ request }) => addNote(api, request) }),
    ...(!parentId && { Layout }),
  };
  const below = route.children?.flatMap((child) => flatten(child, api, route.name)) ?? [];
  return [{ id: route.name, parentId, path: parentId ? route.path : '', module }, ...below];
}

export function createHandler({ root, api }) {
  const routes = flatten(root, api);
  const byId = (describe) => Object.fromEntries(routes.map((route) => [route.id, describe(route)]));
  const assetOf = (route) => ({
    ...route,
    module: `/assets/${route.id}.js`,
    imports: [],
    hasLoader: true,
    hasAction: 'action' in route.module,
  });
  const build = {
    entry: { module: entry },
    routes: byId((route) => route),
    assets: {
      entry: { module: '/assets/entry.js', imports: [] },
      routes: byId(assetOf),
      url: '/assets/manifest.js',
      version: '1',
    },
    routeDiscovery: { mode: 'lazy', manifestPath: '/__manifest' },
    basename: '/',
    publicPath: '/',
    future: {},
    prerender: [],
    ssr: true,
    isSpaMode: false,
  };
  return createRequestHandler(build, 'production');
}
