// A new build replaces the old one under tabs that are open.
import { readdirSync, rmSync } from 'node:fs';
import { request as forward } from 'node:http';
import { eventually } from '../support/desk';
import { MAJORS, setUpVite } from './viteKit';

jest.setTimeout(120_000);

const app = setUpVite(...MAJORS[0]);

const LINKS = `<Link to="/lazy?a=1#end" prefetch="intent">Lazy</Link><Link to="/deep">Deep</Link>`;

/** One origin, whose server changes with each `deploy`. A build removes the files of the one before. */
async function startSite() {
  let server;
  const origin = await app.listen((request, response) => {
    const { method, headers, url } = request;
    forward(server.origin + url, { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).end();
  });
  async function deploy() {
    await app.run('build');
    server = await app.serve();
  }
  await app.edit('src/Layout.tsx', '<Link to="/lazy">Lazy</Link>', LINKS);
  await deploy();
  async function open(path = '/') {
    const tab = await app.newTab();
    await tab.open(origin + path);
    const documents = [];
    tab.page.on(
      'request',
      (request) => request.isNavigationRequest() && documents.push(request.url().slice(origin.length)),
    );
    const failsToFetch = (name, act) =>
      Promise.all([tab.page.waitForResponse((each) => each.url().includes(name) && !each.ok()), act()]);
    return { ...tab, documents, failsToFetch, url: () => tab.page.url().slice(origin.length) };
  }
  return { deploy, open };
}

test('after a deploy, a hover does nothing, and a click or Back arrives by one document load', async () => {
  const site = await startSite();
  const [byLink, toReactLazy, byBack, offline] = [
    await site.open(),
    await site.open(),
    await site.open(),
    await site.open(),
  ];
  await byBack.page.evaluate(() =>
    ['/lazy', '/'].forEach((path) => history.pushState({ key: path }, '', path)),
  );
  await app.edit('src/pages/Lazy.tsx', 'Lazy with', 'New with');
  await app.edit('src/pages/ByReact.tsx', 'By React', 'New by React');
  await site.deploy();

  await byLink.failsToFetch('Lazy-', () => byLink.page.hover('text=Lazy'));
  await byLink.page.evaluate(() => document.querySelector('button').click());
  await byLink.shows('button', '2 clicks');
  expect([byLink.documents, byLink.url()]).toEqual([[], '/']);
  await byLink.page.evaluate(() => {
    const note = () =>
      document.body.textContent.includes('Problem') && sessionStorage.setItem('flashed', 'yes');
    new MutationObserver(note).observe(document.body, {
      childList: true,
      subtree: true,
      characterData: true,
    });
  });
  await byLink.page.click('text=Lazy');
  await byLink.page.waitForSelector('text=New with its own data');
  expect([byLink.documents, byLink.url()]).toEqual([['/lazy?a=1'], '/lazy?a=1#end']);
  expect(await byLink.page.evaluate(() => sessionStorage.getItem('flashed'))).toBe(null);
  await byLink.hydrated();
  await byLink.page.goBack();
  await byLink.shows('main', 'Home');

  await toReactLazy.page.click('text=Deep');
  await toReactLazy.page.waitForSelector('text=New by React');
  expect(toReactLazy.documents).toEqual(['/deep']);

  await byBack.page.evaluate(() => history.back());
  await byBack.page.waitForSelector('text=New with its own data');
  expect(byBack.documents).toEqual(['/lazy']);

  await offline.page.context().setOffline(true);
  await offline.page.click('text=Lazy');
  await offline.shows('main', 'Problem');
  expect(offline.documents).toEqual([]);
});

test('a redirect that lazy throws is followed with no document load', async () => {
  await app.edit(
    'src/routes.tsx',
    "lazy: named('Other')",
    "lazy: () => Promise.reject(redirect('/connected'))",
  );
  const tab = await (await startSite()).open();
  await tab.page.click('text=Other');
  await eventually(() => expect(tab.url()).toBe('/connected'));
  expect(tab.documents).toEqual([]);
});

test('if the new build lacks the file too, there is one document load and then the boundary', async () => {
  const site = await startSite();
  const tab = await site.open();
  const files = readdirSync(app.path('dist/client/assets')).filter((name) => /^Lazy-.*\.js$/.test(name));
  expect(files).toHaveLength(1);
  rmSync(app.path(`dist/client/assets/${files[0]}`));
  await tab.page.click('text=Lazy');
  await eventually(() => expect(tab.documents).toHaveLength(1));
  await tab.page.waitForSelector('text=Problem');
  expect(await tab.page.locator('main').allTextContents()).toEqual(['Problem']);
  await tab.page.click('button');
  await tab.shows('button', '1 clicks');
  expect(tab.documents).toEqual(['/lazy?a=1']);
});
