export interface Sale {
  id: number;
  city: string;
  product: number;
  quantity: number;
  price: number;
}

export interface Product {
  product: number;
  name: string;
}

export interface Data {
  readonly sales: Sale[];
  readonly products: Product[];
}

export const QUERIES = {
  filter: 'SELECT id, city, price FROM sales WHERE price > 90 AND quantity < 10',
  group: 'SELECT city, sum(price) AS revenue, count(*) AS n FROM sales WHERE quantity > 5 GROUP BY city',
  join: 'SELECT s.id, p.name, s.price FROM sales s JOIN products p ON s.product = p.product',
  sort: 'SELECT id, city, price FROM sales ORDER BY price DESC, id',
  window: 'SELECT id, row_number() OVER (PARTITION BY city ORDER BY price, id) AS place FROM sales',
};

export type Work = keyof typeof QUERIES;

/** Goes from the arrays of objects to an array of objects, with whatever loading that takes. */
export type Contender = (work: Work, data: Data) => object[] | Promise<object[]>;

export function makeData(rows: number): Data {
  let state = 1;
  const random = (limit: number): number => (state = (state * 48_271) % 2_147_483_647) % limit;
  const cities = Array.from({ length: 100 }, (_, i) => `City ${i}`);
  return {
    sales: Array.from({ length: rows }, (_, id) => ({
      id,
      city: cities[random(100)],
      product: random(1000),
      quantity: random(20),
      price: random(10_000) / 100,
    })),
    products: Array.from({ length: 1000 }, (_, product) => ({ product, name: `Product ${product}` })),
  };
}

/** The `group` query as one would write it without an engine. */
export function groupByHand({ sales }: Data): object[] {
  const groups = new Map<string, { city: string; revenue: number; n: number }>();
  for (const sale of sales) {
    if (sale.quantity <= 5) continue;
    let group = groups.get(sale.city);
    if (!group) groups.set(sale.city, (group = { city: sale.city, revenue: 0, n: 0 }));
    group.revenue += sale.price;
    group.n++;
  }
  return [...groups.values()];
}

/** A number that depends on every value of every row, and on the rows' order if that is asked for. */
export function checksum(rows: readonly object[], isOrdered: boolean): number {
  let sum = 0;
  rows.forEach((row, i) => {
    let product = isOrdered ? 1 + (i % 97) : 1;
    for (const value of Object.values(row))
      product *= 1 + Math.sqrt(typeof value === 'string' ? Number(value.split(' ')[1]) : Number(value));
    sum += product;
  });
  return sum;
}
