import { escapeControls } from '../../engine/host/text-width.js';

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Text that stays text in HTML and in XML, in an element or an attribute. */
export function escapeMarkup(text: string): string {
  return escapeControls(text)
    .replace(/[&<>"']/g, (character) => ENTITIES[character])
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, '\ufffd');
}
