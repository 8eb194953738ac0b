import { createRequire } from 'node:module';
import { type Content, PROTOCOL_VERSION } from './message.js';

/** The language of a cell that has no magic. */
export type Language = 'typescript' | 'sql';

const LANGUAGES = {
  typescript: { file_extension: '.ts', mimetype: 'text/typescript', switch: '%%sql starts a SQL cell' },
  sql: { file_extension: '.sql', mimetype: 'text/x-sql', switch: '%%ts starts a TypeScript cell' },
};

export function kernelInfo(language: Language): Content {
  const { version } = createRequire(import.meta.url)('smew/package.json') as { version: string };
  const { switch: hint, ...details } = LANGUAGES[language];
  return {
    status: 'ok',
    protocol_version: PROTOCOL_VERSION,
    implementation: 'smew',
    implementation_version: version,
    language_info: { name: language, version, codemirror_mode: language, pygments_lexer: language, ...details },
    banner: `Smew ${version} on Node ${process.versions.node}. ${hint}, and %help lists the rest.`,
    help_links: [],
    supported_features: [],
  };
}
