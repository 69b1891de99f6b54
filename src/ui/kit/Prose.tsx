import { Fragment, type ReactNode } from 'react';
import { revealInvisible } from '../../base/words';
import { classes } from './classes';

// A file mode, a flag, a tag, a placeholder, a dotted or snake_case name, a SHOUTED one, or a camelCase one.
const IDENTIFIER =
  /((?<= )[-dlcbsp]?(?:[-r][-w][-xsStT]){1,3}(?=[ ,])|(?<= )--?[a-z][\w-]*(?:=\w+(?:,\w+)*)?|<\/?[a-z][\w-]*>|(?:\$\{\w*\}|\/?\b[A-Za-z]\w*(?:-\w+){0,4}?)(?:[._/:-]*(?<=[._/:])\w+)+(?:-\w+(?:[._/:-]\w+)*)?(?:\(\))?|\$\{\w*\}|\b[A-Z]{5,}\b|\b[a-z]+[A-Z]\w*(?:\(\))?)/;
const LONGEST_TEXT = 2000;

/** A sentence with its identifiers in monospace. The text may come from a user's file, and stays text. */
export function Prose({ children }: { children: string }): ReactNode {
  const text = children.length > LONGEST_TEXT ? `${children.slice(0, LONGEST_TEXT)}…` : children;
  return revealInvisible(text)
    .split(IDENTIFIER)
    .map((part, index) =>
      index % 2 === 0 ? (
        part
      ) : (
        <code key={index} className={classes('text-[0.93em] wrap-anywhere', part.startsWith('-') && 'inline-block')}>
          <Breakable>{part}</Breakable>
        </code>
      ),
    );
}

/** An identifier that may break after its dots, slashes and underscores. */
export function Breakable({ children }: { children: string }): ReactNode {
  const text = revealInvisible(children.slice(0, LONGEST_TEXT));
  return (text.length < 22 ? [text] : text.split(/(?<=[._/])(?!\/)/)).map((part, index) => (
    <Fragment key={index}>
      {index > 0 && <wbr />}
      {part}
    </Fragment>
  ));
}
