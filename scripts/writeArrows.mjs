// A minifier keeps the word `function`, since it cannot know that nothing calls one with `new`, or before its line.
// The source does neither, so the build writes its top-level functions as arrows. They keep their names.
const OWN_CONTEXT = /"type":"ThisExpression"|"name":"(arguments|new)"/;
const needsKeyword = (node) => node.generator || OWN_CONTEXT.test(JSON.stringify(node));

export const writeArrows = {
  name: 'write-arrows',
  renderChunk(code, { fileName }) {
    if (!/\.m?js$/.test(fileName)) return null;
    const functions = this.parse(code).body.filter(
      (node) => node.type === 'FunctionDeclaration' && !needsKeyword(node),
    );
    let result = code;
    for (const { start, end, id, body, async } of functions.reverse()) {
      const head = `const ${id.name} = ${async ? 'async ' : ''}${code.slice(id.end, body.start)}=> `;
      result = `${result.slice(0, start)}${head}${code.slice(body.start, end)};${result.slice(end)}`;
    }
    return result;
  },
};
