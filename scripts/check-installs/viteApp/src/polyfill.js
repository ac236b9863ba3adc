window.polyfill = true;
