// Writes docs/functions.md from the function records. With --check it writes nothing, and fails if the page is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { format, resolveConfig } from 'prettier';
import '../engine/builtins.js';
import type {
  FunctionFamily,
  FunctionRecord,
  Signature,
  TableSignature,
  TypePattern,
} from '../engine/functions/record.js';
import { builtins } from '../engine/functions/registry.js';
import { patternToString } from '../engine/functions/resolve-pattern.js';

const PAGE = 'docs/functions.md';

const INTRODUCTION = `# Functions

Every built-in function, by family. Names ignore case. In a signature, \`ANY\` takes any type, all the uses of a letter
such as \`T\` share one type, and \`...\` stands for any number of further arguments. A macro takes whatever its
definition can. The examples of aggregates read the rows \`(1, 10), (2, 20), (3, 40)\` as \`x\` and \`y\`.

\`npm run docs\` writes this page from the records that declare the functions, so make changes there.`;

/** Inline code that survives backticks in its text. */
function code(text: string): string {
  const line = text.replaceAll(/\s*\n\s*/g, ' ');
  return line.includes('`') ? `\`\` ${line} \`\`` : `\`${line}\``;
}

function declarations(patterns: Readonly<Record<string, TypePattern>>, separator: string): string[] {
  return Object.entries(patterns).map(([name, pattern]) => name + separator + patternToString(pattern));
}

function signatureText(name: string, signature: Signature | TableSignature): string {
  const parameters = [
    ...declarations(signature.parameters, ' '),
    ...(signature.rest ? [`${patternToString(signature.rest)}...`] : []),
    ...('options' in signature ? declarations(signature.options ?? {}, ' := ') : []),
  ];
  return `${name}(${parameters.join(', ')}) → ${'returns' in signature ? patternToString(signature.returns) : 'TABLE'}`;
}

function usages(record: FunctionRecord): string[] {
  if ('signatures' in record) return record.signatures.map((signature) => signatureText(record.name, signature));
  const headings = record.definition.matchAll(/(?:^|, )(\([^()]*\)) AS /g);
  return Array.from(
    headings,
    ([, parameters]) => record.name + parameters + (record.kind === 'macro' ? '' : ' → TABLE'),
  );
}

function entry(record: FunctionRecord): string {
  const aliases = record.aliases?.length ? ` Also called ${record.aliases.map(code).join(', ')}.` : '';
  const forms = [...new Set(usages(record))].map((usage) => `- ${code(usage)}`);
  return [
    `### ${code(record.name)}`,
    record.description + aliases,
    forms.join('\n'),
    `Example: ${code(record.example)}`,
  ].join('\n\n');
}

function section({ title, functions }: FunctionFamily): string {
  const sorted = functions.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  return [`## ${title}`, ...sorted.map(entry)].join('\n\n');
}

function link({ title }: FunctionFamily): string {
  return `- [${title}](#${title
    .toLowerCase()
    .replaceAll(/[^\w -]/g, '')
    .replaceAll(' ', '-')})`;
}

const families = builtins.families.filter(({ functions }) => functions.length > 0);
const markdown = [INTRODUCTION, families.map(link).join('\n'), ...families.map(section)].join('\n\n');
const page = await format(markdown, { ...(await resolveConfig(PAGE)), filepath: PAGE });

if (!process.argv.includes('--check')) {
  mkdirSync(dirname(PAGE), { recursive: true });
  writeFileSync(PAGE, page);
} else if (!existsSync(PAGE) || readFileSync(PAGE, 'utf8') !== page) {
  console.error(`${PAGE} does not match the function records. Run "npm run docs" and commit the result.`);
  process.exitCode = 1;
}
