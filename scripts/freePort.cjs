const { createServer } = require('node:net');

/** A loopback port that nothing is using now, for the tests and the install checks. */
exports.freePort = function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
};
