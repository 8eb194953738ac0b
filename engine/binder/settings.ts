import type { Scope } from './scope.js';

/** A setting's value as lower-case text; empty for NULL. */
export function textSetting(scope: Scope, name: string): string {
  return String(scope.context.session.setting(name).value ?? '').toLowerCase();
}

export function flagSetting(scope: Scope, name: string): boolean {
  return scope.context.session.setting(name).value === true;
}
