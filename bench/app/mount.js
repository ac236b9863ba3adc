import { createRoot } from 'react-dom/client';

/** Renders `element`, and gives the function that removes it. */
export function mountElement(element, container) {
  const root = createRoot(container);
  root.render(element);
  return () => root.unmount();
}
