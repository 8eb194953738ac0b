// Queries a dropped file. Run with: npx vite examples/browser
import { connect, type Result } from 'smew';

const SHOWN_ROWS = 100;

const db = connect();
const picker = document.querySelector('input') as HTMLInputElement;
const editor = document.querySelector('textarea') as HTMLTextAreaElement;
const status = document.querySelector('output') as HTMLOutputElement;
const table = document.querySelector('table') as HTMLTableElement;
let running: AbortController | undefined;

async function query(file?: File): Promise<void> {
  running?.abort();
  const { signal } = (running = new AbortController());
  report('Running…');
  try {
    if (file) db.register('data', file);
    const result = await db.runAsync(editor.value, [], { signal });
    show(result);
    const clipped = result.rowCount > SHOWN_ROWS ? `, of which the first ${SHOWN_ROWS} are shown` : '';
    report(`Rows: ${result.rowCount.toLocaleString('en')}${clipped}. ${result.warnings.join(' ')}`);
  } catch (error) {
    if (!signal.aborted) report((error as Error).message, 'failed');
  }
}

function report(text: string, className = ''): void {
  Object.assign(status, { value: text, className });
}

function show(result: Result): void {
  table.replaceChildren();
  const heading = table.createTHead().insertRow();
  for (const { name, type } of result.columns) {
    heading.append(Object.assign(document.createElement('th'), { textContent: name, title: String(type) }));
  }
  const body = table.createTBody();
  for (const values of result.columns.length > 0 ? db.from(result).limit(SHOWN_ROWS).toTextRows() : []) {
    const row = body.insertRow();
    for (const value of values) {
      Object.assign(row.insertCell(), { textContent: value ?? 'NULL', className: value === null ? 'null' : '' });
    }
  }
}

picker.addEventListener('change', () => void query(picker.files?.[0]));
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  void query(file);
});
document.addEventListener('submit', (event) => {
  event.preventDefault();
  void query();
});
