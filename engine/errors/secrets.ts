const GAP = String.raw`(?:\s|=|:=|--[^\n]*|/\*[^]*?\*/)*`;
const TEXT = String.raw`[eE]'(?:[^'\\]|\\[^]|'')*'?|'(?:[^']|'')*'?|"(?:[^"]|"")*"?|\$(\w*)\$[^]*?(?:\$\2\$|$)`;

/** The option, and then all that could be part of its value. A misspelt name counts too. */
const KEY_OPTION = new RegExp(String.raw`(\benc\w*key\b"?${GAP})(?:${TEXT}|[^,);'"])+`, 'gi');

/** SQL text with each encryption key overwritten by as many asterisks, so that offsets into it still hold. */
export function hideKeys(sql: string): string {
  if (!/\battach\b/i.test(sql)) return sql;
  return sql.replace(KEY_OPTION, (all, option: string) => option + all.slice(option.length).replace(/[^\n]/g, '*'));
}
