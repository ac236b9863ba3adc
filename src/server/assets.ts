// The tags by which a browser fetches the code and the CSS of a page's lazy routes along with the app's.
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

const LINKS: Record<keyof RouteAssets, string> = {
  css: 'rel="stylesheet"',
  modules: 'rel="modulepreload"',
  scripts: 'rel="preload" as="script"',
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

const escapeValue = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;');

function linksIn(assets: Assets, names: string[], nonce: string | undefined): string[] {
  const needed = names.flatMap((name) => (Object.hasOwn(assets, name) && assets[name]) || []);
  return KINDS.flatMap((kind) =>
    [...new Set(needed.flatMap((each) => each[kind] ?? []))].map(
      (url) => `<link ${LINKS[kind]} href="${escapeValue(url)}"${nonceAttribute(nonce)}>`,
    ),
  );
}

/** By that attribute, Vite takes the element for its own, and keeps it up to date. */
const styleOf = ({ id, css }: { id: string; css: string }, nonce: string | undefined): string =>
  `<style data-vite-dev-id="${escapeValue(id)}"${nonceAttribute(nonce)}>${css.replace(/<\/(?=style)/gi, '<\\/')}</style>`;

/** The tags for a page of these routes, outermost first. */
export async function assetTagsOf(
  infos: RouterRouteInfo[],
  { assets = {}, tool, nonce }: { assets?: Assets; tool?: Tool; nonce?: string },
): Promise<string> {
  const names = infos.flatMap((info) => [info.route.id ?? [], modulesOf(info)].flat());
  const styles = (await tool?.findStyles?.(infos.flatMap(modulesOf))) ?? [];
  return [...styles.map((style) => styleOf(style, nonce)), ...linksIn(assets, names, nonce)].join('');
}
