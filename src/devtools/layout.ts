// How the panel was left. It is kept for the browser's tab, since an edit often reloads the page.
import { fieldsOf } from '../state/values';

export const TABS = ['Waterfall', 'Cache', 'Writes'] as const;

export interface Layout {
  isOpen: boolean;
  tab: (typeof TABS)[number];
  /** As a percentage of the window's. */
  height: number;
}

export const [MIN_HEIGHT, MAX_HEIGHT] = [20, 95];

export const withinBounds = (height: number): number =>
  Math.round(Math.max(MIN_HEIGHT, Math.min(height, MAX_HEIGHT)));

const KEY = 'redux-ahead:devtools';

function readStored(): Record<string, unknown> {
  try {
    return fieldsOf(JSON.parse(sessionStorage.getItem(KEY) ?? '{}'));
  } catch {
    return {};
  }
}

export function restoreLayout(startsOpen: boolean): Layout {
  const { isOpen, tab, height } = readStored();
  return {
    isOpen: typeof isOpen === 'boolean' ? isOpen : startsOpen,
    tab: TABS.find((each) => each === tab) ?? 'Cache',
    height: withinBounds(Number(height) || 45),
  };
}

export function storeLayout(layout: Layout): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(layout));
  } catch {
    // Storage may be forbidden or full, and the panel works without.
  }
}
