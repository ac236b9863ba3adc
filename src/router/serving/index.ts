// Matches a request's URL, and has the engine load that page on a server.
export { destinationOf, loadOnServer } from './loadOnServer';
