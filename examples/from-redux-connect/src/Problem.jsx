import React from 'react';

export default function Problem({ status = 404, staticContext }) {
  if (staticContext) staticContext.status = status;
  return <h1>{status === 404 ? 'Not found' : 'Something went wrong'}</h1>;
}
