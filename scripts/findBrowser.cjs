const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

function findInstalled(chosen, commands, elsewhere, advice) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = folders.flatMap((folder) => commands.map((name) => join(folder, name)));
  const installed = [chosen, ...onPath, ...elsewhere].find((path) => path && existsSync(path));
  if (installed) return installed;
  throw new Error(advice);
}

/** The path of an installed Chrome or Chromium, for the tests and the benchmarks. */
exports.findBrowser = () =>
  findInstalled(
    process.env.CHROME_PATH,
    ['google-chrome', 'chromium', 'chromium-browser'],
    [
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
    ],
    'No Chrome or Chromium was found. Install one (apt-get install chromium), or set CHROME_PATH.',
  );

exports.findFirefox = () =>
  findInstalled(
    process.env.FIREFOX_PATH,
    ['firefox', 'firefox-esr'],
    ['/Applications/Firefox.app/Contents/MacOS/firefox', 'C:\\Program Files\\Mozilla Firefox\\firefox.exe'],
    'No Firefox was found. Install it (apt-get install firefox-esr), or set FIREFOX_PATH.',
  );
