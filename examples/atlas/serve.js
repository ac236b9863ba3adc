// React and Express read NODE_ENV as they load, so it is set before they are imported.
process.env.NODE_ENV ??= 'production';
await import('./dist/server/main.js');
