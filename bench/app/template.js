export const TEMPLATE =
  '<!doctype html><html><head><meta charset="utf-8"></head><body><div id="root"><!--app--></div></body></html>';
