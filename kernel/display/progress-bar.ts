import type { Bundle } from '../protocol/message.js';

const TEXT_WIDTH = 30;

export function progressBundle(fraction: number, seconds: number): Bundle {
  const percent = Math.floor(fraction * 100);
  const label = `${percent}%, ${seconds.toFixed(1)} s`;
  return {
    'text/html': `<progress max="100"${percent > 0 ? ` value="${percent}"` : ''} style="width:20em;vertical-align:middle"></progress> ${label}`,
    'text/plain': `${'█'.repeat(fraction * TEXT_WIDTH).padEnd(TEXT_WIDTH, '░')} ${label}`,
  };
}
