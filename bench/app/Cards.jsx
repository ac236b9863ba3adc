// What gives a page a realistic weight: fifty elements for each record.
const STARS = [1, 2, 3, 4, 5];
const SIZES = ['XS', 'S', 'M', 'L', 'XL'];
const FACTS = ['Width', 'Height', 'Depth', 'Weight', 'Volume', 'Sold', 'Reviews', 'Warranty'];

const Card = ({ record: { id, name, price, inStock } }) => (
  <article className="card">
    <header>
      <h3>{name}</h3>
      <span className="price">{price}</span>
      <span className="stock">{inStock ? 'In stock' : 'Sold out'}</span>
    </header>
    <div className="rating">
      {STARS.map((star) => (
        <i key={star}>{star <= id % 6 ? '*' : '-'}</i>
      ))}
    </div>
    <dl>
      {FACTS.map((fact, at) => (
        <div key={fact} className="fact">
          <dt>{fact}</dt>
          <dd>{price + at}</dd>
        </div>
      ))}
    </dl>
    <ul className="sizes">
      {SIZES.map((size) => (
        <li key={size}>
          <span>{size}</span>
        </li>
      ))}
    </ul>
    <footer>
      <button disabled={!inStock}>Buy</button>
      <button>Save</button>
    </footer>
  </article>
);

export const Cards = ({ records }) => records.map((record) => <Card key={record.id} record={record} />);
