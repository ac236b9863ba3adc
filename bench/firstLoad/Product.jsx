// The lazy page of both projects.
import { useEffect, useState } from 'react';
import { labelOf } from '../app/workload.js';
import './product.css';

export function Product({ records }) {
  const [count, setCount] = useState(0);
  useEffect(() => {
    window.interactiveAt = performance.now();
    console.log('interactive');
  }, []);
  return (
    <article>
      <h1>{labelOf(records)}</h1>
      <button onClick={() => setCount(count + 1)}>{count} in the cart</button>
      <ul>
        {records.map(({ id, name, price }) => (
          <li key={id}>
            {name}: {price}
          </li>
        ))}
      </ul>
    </article>
  );
}
