import { escapeMarkup } from '../markup.js';

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes)
    .flatMap(([key, value]) =>
      value === undefined ? [] : ` ${key}="${typeof value === 'number' ? rounded(value) : escapeMarkup(value)}"`,
    )
    .join('');
  return content === undefined ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

export function text(words: string, attributes: Attributes): string {
  return element('text', attributes, escapeMarkup(words));
}

export function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}
