// The panel's stylesheet. Every rule begins with its id, so the app's own styles neither reach it nor are touched.

export const PANEL_ID = 'redux-ahead-devtools';
export const ROW_HEIGHT = 26;

const RULES = `
&, & * { all: revert; box-sizing: border-box; }
& {
  position: fixed; z-index: 2147483647; color: #f3f4f6; color-scheme: dark; direction: ltr; text-align: left;
  font: 12px/1.6 ui-monospace, Menlo, Consolas, monospace; letter-spacing: normal; text-transform: none;
}
&[data-position^='top'] { top: 12px; }
&[data-position^='bottom'] { bottom: 12px; }
&[data-position$='left'] { left: 12px; }
&[data-position$='right'] { right: 12px; }
&[data-position='docked'] {
  inset: auto 0 0; display: flex; flex-direction: column; background: #111827;
  box-shadow: 0 -1px 0 #374151, 0 -4px 20px #0005;
}
& :is(button, input, select, textarea) {
  padding: 2px 8px; border: 1px solid #4b5563; border-radius: 5px; background: #1f2937; color: inherit; font: inherit;
}
& button { cursor: pointer; white-space: nowrap; }
& button:hover:enabled { background: #374151; }
& button:disabled { opacity: 0.45; cursor: default; }
& button[aria-pressed='true'] { border-color: currentColor; background: #374151; box-shadow: inset 0 0 0 1px; }
& :focus-visible { outline: 2px solid #93c5fd; outline-offset: -1px; }
& .ahead-opener { padding: 7px 12px; border-radius: 16px; background: #111827; box-shadow: 0 2px 10px #0005; }
& [role='separator'] { flex: none; height: 8px; margin-top: -4px; cursor: ns-resize; touch-action: none; }
& .ahead-bar { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; }
& .ahead-tools { flex: none; padding: 6px 10px; border-bottom: 1px solid #374151; }
& .ahead-gap { flex: 1; }
& input { flex: 0 1 40ch; min-width: 14ch; }
& input::placeholder { color: #a8b1c1; opacity: 1; }
& [role='tablist'] { display: flex; }
& [role='tab'] { border: 0; border-radius: 0; background: none; color: #a8b1c1; }
& [role='tab'][aria-selected='true'] { color: inherit; font-weight: 700; box-shadow: 0 2px 0 #60a5fa; }
& [role='tabpanel'] { display: flex; flex: 1; flex-direction: column; min-height: 0; }
& [role='tabpanel'][hidden] { display: none; }
& .ahead-split { display: flex; flex: 1; min-height: 0; }
& :is(.ahead-list, .ahead-details) { flex: 1 1 0; min-width: 0; overflow: auto; overscroll-behavior: contain; }
& .ahead-details { padding: 8px 12px; box-shadow: inset 1px 0 0 #374151; overflow-wrap: anywhere; }
& .ahead-empty { margin: 0; padding: 12px; color: #a8b1c1; }
& [role='option'] {
  position: absolute; inset-inline: 0; display: flex; align-items: center; gap: 10px; height: ${ROW_HEIGHT}px;
  padding: 0 10px; white-space: nowrap; cursor: pointer;
}
& [role='option']:hover { background: #1f2937; }
& [role='option'][aria-selected='true'] { background: #1e3a5f; }
& .ahead-id { flex: 1; overflow: hidden; text-overflow: ellipsis; }
& .ahead-state { flex: none; min-width: 8ch; font-weight: 400; }
& .ahead-time { min-width: 7ch; text-align: right; }
& :is(.ahead-muted, .ahead-time, dt, h4) { color: #a8b1c1; font-weight: 400; }
& :is([data-state='loading'], [data-state='sending']) { color: #93c5fd; }
& :is([data-state='failed'], [role='alert']) { color: #fca5a5; }
& :is([data-state='stale'], [data-state='waiting']) { color: #fde047; }
& :is([data-state='in use'], [data-state='accepted']) { color: #4ade80; }
& :is([data-state='unused'], [data-state='aborted']) { color: #a8b1c1; }
& :is(h3, h4) { margin: 0 0 6px; font-size: inherit; }
& h4 { margin: 8px 0 0; }
& dl { display: grid; grid-template-columns: auto 1fr; gap: 0 12px; margin: 8px 0; }
& :is(dd, ul) { margin: 0; padding: 0; list-style: none; }
& summary { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; cursor: pointer; }
& .ahead-parts { margin-left: 4px; padding-left: 12px; border-left: 1px solid #374151; }
& .ahead-leaf { white-space: pre-wrap; }
& .ahead-name { color: #c4b5fd; }
& [data-type='string'] { color: #86efac; }
& :is([data-type='number'], [data-type='bigint'], [data-type='boolean']) { color: #fdba74; }
& textarea { width: 100%; height: 16em; resize: vertical; }
@media (max-width: 640px) {
  & .ahead-split { flex-direction: column; }
  & .ahead-split .ahead-details { flex-grow: 2; box-shadow: inset 0 1px 0 #374151; }
  & [role='tabpanel'] .ahead-tools { flex-wrap: nowrap; overflow-x: auto; }
}
@media print { & { display: none !important; } }
`;

/** Applies it until the result is called. It is no element, so a strict content security policy allows it. */
export function addStyles(): () => void {
  // jsdom has none.
  if (!document.adoptedStyleSheets) return () => {};
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(RULES.replace(/&/g, `#${PANEL_ID}`));
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  return () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
  };
}
