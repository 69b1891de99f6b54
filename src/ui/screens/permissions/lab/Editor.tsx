import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';

const LOOK = [
  EditorView.theme({
    '&': { fontSize: '12px' },
    '&.cm-focused': { outline: '2px solid var(--color-accent)', outlineOffset: '-2px' },
    '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '18px' },
    '.cm-content': { caretColor: 'var(--color-ink)' },
    '.cm-gutters': { background: 'none', border: 'none', color: 'var(--color-muted)' },
    '.cm-placeholder': { color: 'var(--color-muted)' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.tagName, color: 'var(--color-accent)' },
      { tag: tags.attributeValue, color: 'var(--color-good)' },
      { tag: [tags.comment, tags.angleBracket, tags.processingInstruction], color: 'var(--color-muted)' },
    ]),
  ),
];

interface Props {
  label: string;
  text: string;
  isXml: boolean;
  onChange: (text: string) => void;
}

export function Editor({ label, text, isXml, onChange }: Props): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const report = useEffectEvent(onChange);
  const currentText = useEffectEvent(() => text);

  useEffect(() => {
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: currentText(),
      extensions: [
        LOOK,
        lineNumbers(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        placeholder('Nothing is added yet.'),
        isXml ? xml({ autoCloseTags: false }) : [],
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state, transactions }) => {
          if (docChanged && !transactions.some((each) => each.isUserEvent('sync'))) report(state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [label, isXml]);

  // While the user types, the workspace lags behind the editor, and must not overwrite it.
  useEffect(() => {
    const editor = view.current;
    if (editor && !editor.hasFocus && editor.state.doc.toString() !== text)
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text }, userEvent: 'sync' });
  }, [text]);

  return <div ref={parent} className="max-h-56 min-h-16 bg-panel *:max-h-56" />;
}
