import { useLoaderValue } from 'redux-ahead';
import { Product } from '../../Product.jsx';
import { product } from './app.jsx';

export const Component = () => <Product records={useLoaderValue(product)} />;
