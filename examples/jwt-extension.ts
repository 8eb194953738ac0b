// An extension that reads the claims of JSON Web Tokens. It does not verify their signatures.
// Run with: npx tsx examples/jwt-extension.ts
import { connect, type Extension } from 'smew';

function claimsOf(token: string): Map<string, string> {
  const claims: object = JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
  const textOf = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  return new Map(Object.entries(claims).map(([name, value]) => [name, textOf(value)]));
}

const jwt: Extension = {
  name: 'jwt',
  apiVersion: 1,
  install(db) {
    db.createFunction({
      name: 'extract_claim_from_jwt',
      parameters: ['VARCHAR', 'VARCHAR'],
      returns: 'VARCHAR',
      evaluate: (token, name) => claimsOf(token).get(name),
    });
    db.createTableFunction({
      name: 'extract_claims_from_jwt',
      parameters: ['VARCHAR'],
      columns: { name: 'VARCHAR', value: 'VARCHAR' },
      rows: (token) => (token === null ? [] : claimsOf(token)),
    });
  },
};

using db = connect().use(jwt);
const token = `e30.${Buffer.from('{"sub":"1234","admin":true}').toString('base64url')}.`;
console.log(db.sql`SELECT extract_claim_from_jwt(${token}, 'sub') AS subject`.first());
db.sql`FROM extract_claims_from_jwt(${token})`.show();
