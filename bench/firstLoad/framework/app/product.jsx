import { fetchRecords } from '../../api.js';
import { Product } from '../../Product.jsx';

export const loader = ({ params }) => fetchRecords('product', params.id);

export default function Page({ loaderData }) {
  return <Product records={loaderData} />;
}
