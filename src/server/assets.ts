// The `<link>` tags by which a browser fetches the code and the CSS of a page's lazy routes along with the app's.
import type { RouterRouteInfo } from '../router/route';
import { modulesOf } from './lazyModules';
import { nonceAttribute } from './template';
import type { Tool } from './tool';

/** The URLs that one lazy route needs, besides those in the template. */
interface RouteAssets {
  css?: readonly string[];
  /** ES modules. */
  modules?: readonly string[];
  /** Classic scripts, such as webpack's chunks. */
  scripts?: readonly string[];
}

/** By a route's `id`. Those of redux-ahead/vite are by module, and need no ids. */
export type Assets = Readonly<Record<string, RouteAssets>>;

type Link = Record<string, string>;

const LINKS: Record<keyof RouteAssets, Link> = {
  css: { rel: 'stylesheet' },
  modules: { rel: 'modulepreload' },
  scripts: { rel: 'preload', as: 'script' },
};
const KINDS = Object.keys(LINKS) as (keyof RouteAssets)[];

const isObject = (value: unknown): value is object =>
  !!value && typeof value === 'object' && !Array.isArray(value);

const isUrlList = ([kind, urls]: [string, unknown]): boolean =>
  kind in LINKS &&
  Array.isArray(urls ?? []) &&
  ((urls ?? []) as unknown[]).every((url) => typeof url === 'string');

export const areAssets = (assets: unknown): boolean =>
  isObject(assets) &&
  Object.values(assets).every((each) => isObject(each) && Object.entries(each).every(isUrlList));

function linksIn(assets: Assets, names: string[]): Link[] {
  const needed = names.flatMap((name) => (Object.hasOwn(assets, name) && assets[name]) || []);
  return KINDS.flatMap((kind) =>
    [...new Set(needed.flatMap((each) => each[kind] ?? []))].map((href) => ({ ...LINKS[kind], href })),
  );
}

const escapeValue = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;');

function tagOf(link: Link, nonce: string | undefined): string {
  const attributes = Object.entries(link).map(([name, value]) => ` ${name}="${escapeValue(value)}"`);
  return `<link${attributes.join('')}${nonceAttribute(nonce)}>`;
}

/** The tags for a page of these routes, outermost first. */
export async function assetTagsOf(
  infos: RouterRouteInfo[],
  { assets = {}, tool, nonce }: { assets?: Assets; tool?: Tool; nonce?: string },
): Promise<string> {
  const names = infos.flatMap((info) => [info.route.id ?? [], modulesOf(info)].flat());
  const links = [...((await tool?.findLinks?.(infos.flatMap(modulesOf))) ?? []), ...linksIn(assets, names)];
  return links.map((link) => tagOf(link, nonce)).join('');
}
