export { orderFulfilment } from './order/fulfilment.ts';
export { placeOrder } from './place-order.ts';
export { signup } from './signup.ts';
export { verification } from './verification.ts';
