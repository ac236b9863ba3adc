import { createRouter, Scripts } from '@tanstack/react-router';
import { createRequestHandler, defaultStreamHandler } from '@tanstack/react-router/ssr/server';
import { Document } from '../app/Document.jsx';
import { toRoute } from '../contenders/tanstackRouter.jsx';

const WithScripts = ({ children }) => <Document scripts={<Scripts />}>{children}</Document>;

export function createHandler({ root, api }) {
  const routeTree = toRoute(root, { Document: WithScripts });
  const create = () => createRouter({ routeTree, context: { api } });
  return (request) => createRequestHandler({ request, createRouter: create })(defaultStreamHandler);
}
