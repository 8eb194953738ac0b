import { type Completeness, completeness as sqlCompleteness } from '../../engine/completion/index.js';
import { tokenize } from '../../engine/sql/parse.js';
import { leadingMagic } from '../magics/magic.js';
import type { Language } from '../protocol/kernel-info.js';
import type { Content } from '../protocol/message.js';
import { parseCell } from '../typescript/compile.js';
import { SourceError } from '../typescript/parsers.js';
import { regionAt } from './region.js';

/** Whether a console should run the text now, or ask for another line. */
export function completeness(code: string, language: Language): Content {
  const status = statusOf(code, language);
  if (status !== 'incomplete') return { status };
  const line = code.slice(code.lastIndexOf('\n') + 1);
  return { status, indent: (/^[ \t]*/.exec(line)?.[0] ?? '') + (/[{([]\s*$/.test(line) ? '  ' : '') };
}

function statusOf(code: string, language: Language): Completeness {
  const magic = leadingMagic(code)?.name;
  if (/^\s*(?:\?\s*[%\w$.]+|[%\w$.]+\?)\s*$/.test(code) || (magic && !magic.startsWith('%%'))) return 'complete';
  const endsWithBlankLine = /\n[ \t]*$/.test(code);
  const { kind, text } = regionAt(code, code.length, language);
  if (kind === 'sql' && (magic ? !code.includes('%%ts') : language === 'sql')) {
    const status = sqlCompleteness(text);
    // Nearly any line of a query could be its last, so a semicolon or a blank line has to say that it is.
    const last = tokenize(text, { tolerant: true }).at(-2);
    const isEnded = endsWithBlankLine || (last ? last.key === ';' : !magic);
    return status === 'complete' && !isEnded ? 'incomplete' : status;
  }
  if (!magic) return typescriptStatus(code);
  return endsWithBlankLine ? 'complete' : 'incomplete';
}

function typescriptStatus(source: string): Completeness {
  try {
    parseCell(source);
    return 'complete';
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    if (/^Unterminated (template|comment)/.test(error.message)) return 'incomplete';
    const lines = source.split('\n').slice(error.line - 1);
    const rest = lines.join('\n').slice(error.column);
    return rest.trim() === '' && !error.message.startsWith('Unterminated') ? 'incomplete' : 'invalid';
  }
}
