import { useTables } from './harness.js';

const { rule } = useTables();

rule('ordering joins', [
  [
    'joins the selective table first',
    'SELECT id, name FROM sales JOIN buyers ON buyer = buyer_id JOIN days ON sold = day_id WHERE day_id % 300 = 1 AND month = 0',
    /on sold = day_id \{ sales/,
  ],
  [
    'makes no cross product of tables that a third connects',
    'SELECT count(*) FROM buyers, days, sales WHERE buyer = buyer_id AND sold = day_id',
    { not: 'Cross product' },
  ],
  [
    'joins through an implied equality',
    'SELECT id FROM days JOIN sales ON day_id = sold JOIN c ON sold = big',
    /on (day_id = big|big = day_id)/,
  ],
  [
    'moves an inner join under a left join',
    'SELECT id, name FROM sales LEFT JOIN buyers ON buyer = buyer_id JOIN c ON id = big',
    /Join (left|right).*Join inner/,
  ],
  [
    'moves nothing under a full join',
    'FROM a FULL JOIN b ON ak = bk JOIN c ON coalesce(ak, bk) = ck',
    /Join inner.*Join full[^{]*\{ a\([^)]*\); b\(/,
  ],
]);

rule('choosing the build side', [
  [
    'builds from the smaller table',
    'SELECT id, month FROM days JOIN sales ON sold = day_id WHERE amount = 1 OR month = 1',
    /\{ sales\([^)]*\); days/,
  ],
  ['turns a semi join round', 'FROM days WHERE day_id IN (SELECT sold FROM sales)', 'Join right semi'],
  ['turns a left join round', 'SELECT day_id, id FROM days LEFT JOIN sales ON id = day_id', 'Join right'],
  ['keeps the order of a small left join', 'FROM c LEFT JOIN a ON ak = ck', 'Join left'],
]);
