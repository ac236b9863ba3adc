import { defineLoader } from 'redux-ahead';

export const greeting = defineLoader({
  key: 'greeting',
  promise: async () => [import.meta.env.MODE, import.meta.env.SHOP_NAME, import.meta.env.DEFINED].join(),
});
