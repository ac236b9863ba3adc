import fc from 'fast-check';
import { matchRoutes } from 'react-router';
import { createPathTo } from 'redux-ahead';

const routes = [
  {
    id: 'root',
    path: '/',
    children: [
      { id: 'home', index: true },
      {
        children: [
          {
            id: 'user',
            path: 'users/:user',
            children: [
              { id: 'post', path: 'posts/:post' },
              { id: 'avatar', path: '/users/:user/avatar/:size.png' },
            ],
          },
        ],
      },
      { id: 'about', path: ':lang?/about' },
      { id: 'file', path: 'files/*' },
      { id: 'menu', path: 'café/menu?' },
      { id: 'team', path: 'teams/:constructor' },
    ],
  },
];
const pathTo = createPathTo(routes);

test.each([
  ['home', undefined, '/'],
  ['post', { user: 'ann', post: 0 }, '/users/ann/posts/0'],
  ['user', { user: 'a/b c?#%é' }, '/users/a%2Fb%20c%3F%23%25%C3%A9'],
  ['avatar', { user: 'ann', size: 64 }, '/users/ann/avatar/64.png'],
  ['about', undefined, '/about'],
  ['about', { lang: 'fr' }, '/fr/about'],
  ['file', undefined, '/files'],
  ['file', { '*': '/a b//c' }, '/files/a%20b/c'],
  ['menu', undefined, '/caf%C3%A9/menu'],
])('the route %s with %j is at %s', (id, params, url) => {
  expect(pathTo(id, params)).toBe(url);
});

test.each([
  [
    { q: 'a&b', tag: ['x', 'y'], page: 0, all: false, no: null, none: undefined },
    '/?q=a%26b&tag=x&tag=y&page=0&all=false',
  ],
  [new URLSearchParams('a=1&a=2'), '/?a=1&a=2'],
  [{}, '/'],
])('the query %p gives %s', (query, url) => {
  expect(pathTo('home', {}, query)).toBe(url);
});

test('React Router matches the URL back to the same route and parameters', () => {
  // React Router reads the text "%2F" in a parameter as a slash.
  const value = fc.string({ unit: 'binary', minLength: 1 }).filter((text) => !/^\.\.?$|%2F/.test(text));
  fc.assert(
    fc.property(value, value, (user, post) => {
      const { pathname } = new URL(pathTo('post', { user, post }), 'http://localhost');
      const { route, params } = matchRoutes(routes, pathname).at(-1);
      expect([route.id, params]).toEqual(['post', { user, post }]);
    }),
  );
});

test.each([
  ['nobody', {}, 'no route has the id "nobody". The ids are: root, home, user'],
  ['post', { user: 'ann' }, 'the route "post" needs the parameter "post"'],
  ['user', { user: '' }, 'the route "user" needs the parameter "user"'],
  ['team', {}, 'the route "team" needs the parameter "constructor"'],
  ['user', { user: '..' }, '".." cannot be a segment of the route "user"'],
  ['file', { '*': 'a/../b' }, '".." cannot be a segment of the route "file"'],
])('%s with %j is refused by name', (id, params, message) => {
  expect(() => pathTo(id, params)).toThrow(message);
});

test('two routes with one id are refused', () => {
  expect(() => createPathTo([{ id: 'a', children: [{ id: 'a' }] }])).toThrow('two routes have the id "a"');
});
