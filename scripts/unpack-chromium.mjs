// Unpacks the Chromium that ships inside @sparticuz/chromium, and prints its path.
import chromium from '@sparticuz/chromium';

console.log(await chromium.executablePath());
