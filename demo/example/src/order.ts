// The standard library says that JSON.parse returns `any`.
const order = JSON.parse('{ "lines": [] }');

console.log(order.items.length);
