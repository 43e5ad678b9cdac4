export { orderFulfilment } from './fulfilment.ts';
export { placeOrder } from './place-order.ts';
