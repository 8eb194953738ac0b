// Verbs and SQL over plain arrays. Run with: npx tsx examples/relations.ts
import { col, connect, fn } from 'smew';

const pets = [
  { name: 'Tom', kind: 'cat', kg: 4, ownerId: 1 },
  { name: 'Rex', kind: 'dog', kg: 21, ownerId: 2 },
  { name: 'Kit', kind: 'cat', kg: 2, ownerId: 1 },
  { name: 'Sam', kind: 'dog', kg: 9, ownerId: 1 },
];
const homes = [
  { ownerId: 1, town: 'Leeds' },
  { ownerId: 2, town: 'York' },
];

using db = connect();

const byTown = db
  .from(pets)
  .filter(col('kg').gt(3))
  .join(homes, 'ownerId')
  .groupBy('town')
  .aggregate({ pets: fn.count(), kg: fn.sum(col('kg')) });

db.sql`SELECT town, round(kg / pets, 1) AS mean_kg FROM ${byTown} ORDER BY town`.show();
