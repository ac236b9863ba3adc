/** What template.js has, for a library that renders the whole document. */
export const Document = ({ scripts, children }) => (
  <html>
    <head>
      <meta charSet="utf-8" />
    </head>
    <body>
      <div id="root">{children}</div>
      {scripts}
    </body>
  </html>
);
