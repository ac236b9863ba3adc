export default [{ path: 'products/:id', file: 'product.jsx' }];
