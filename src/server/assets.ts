// The tags by which a browser fetches the code and the CSS of a page's lazy routes along with the app's.
import type { RouterRouteInfo } from '../router/matching';
import { modulesOf } from './lazyModules';
import { escapeAttribute, nonceAttribute } from './template';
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

function linksIn(assets: Assets, names: string[], nonce: string | undefined): string[] {
  const needed = names.flatMap((name) => assets[name] ?? []);
  return KINDS.flatMap((kind) =>
    [...new Set(needed.flatMap((each) => each[kind] ?? []))].map(
      (url) => `<link ${LINKS[kind]} href="${escapeAttribute(url)}"${nonceAttribute(nonce)}>`,
    ),
  );
}

/** By that attribute, Vite takes the element for its own, and keeps it up to date. */
const styleOf = ({ id, css }: { id: string; css: string }, nonce: string | undefined): string =>
  `<style data-vite-dev-id="${escapeAttribute(id)}"${nonceAttribute(nonce)}>${css.replace(/<\/(?=style)/gi, '<\\/')}</style>`;

/** The tags for a page of these routes, outermost first. */
export async function assetTagsOf(
  infos: RouterRouteInfo[],
  { assets = {}, tool, nonce }: { assets?: Assets; tool?: Tool; nonce?: string },
): Promise<string> {
  const modules = infos.map(modulesOf);
  const names = infos.flatMap(({ route }, level) => [route.id ?? [], modules[level] ?? []].flat());
  const styles = (await tool?.findStyles?.(modules.flat())) ?? [];
  return [...styles.map((style) => styleOf(style, nonce)), ...linksIn(assets, names, nonce)].join('');
}
