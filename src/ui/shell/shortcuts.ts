import { isTyping } from '../kit/isTyping';
import { go, showDialog } from '../state/viewStore';
import { redo, undo } from '../state/workspaceStore';
import { SCREENS } from '../state/routes';

export const SHORTCUTS = [
  ['Ctrl or ⌘ + K', 'Go anywhere, or do anything'],
  ['/', 'Search the graph'],
  ['1 to 4', 'Permissions, Binder, Review, Recovery'],
  ['Ctrl or ⌘ + Z', 'Undo. With Shift, redo'],
  ['Ctrl or ⌘ + V', 'Read what is on the clipboard as a file'],
  ['Space, ←, →', 'Play, step back and step forward in a binder scenario'],
  ['Esc', 'Close a dialog, or clear the selection from the Why panel'],
  ['?', 'This list'],
] as const;

export function toggleTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

function actionFor(event: KeyboardEvent): (() => void) | undefined {
  const { key, ctrlKey, metaKey, altKey, shiftKey, target } = event;
  const hasModifier = ctrlKey || metaKey;
  if (hasModifier && key.toLowerCase() === 'k') return () => showDialog('palette');
  if (isTyping(event) || altKey) return undefined;
  if (hasModifier) return key.toLowerCase() === 'z' ? (shiftKey ? redo : undo) : undefined;
  if (target instanceof Element && target.closest('select, dialog')) return undefined;
  const screen = Object.keys(SCREENS)[Number(key) - 1];
  return key === '?' ? () => showDialog('shortcuts') : screen ? () => go(screen) : undefined;
}

export function onShortcut(event: KeyboardEvent): void {
  const action = actionFor(event);
  if (action) event.preventDefault();
  action?.();
}
