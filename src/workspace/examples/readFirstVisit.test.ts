import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readText } from '../../formats/intake/readText';
import { FIRST_VISIT } from './firstVisit';
import { readFirstVisit } from './readFirstVisit';

it.each(FIRST_VISIT.files)('reads %s as it would be read if it were dropped', (path) => {
  const text = readFileSync(`public/examples/${FIRST_VISIT.id}/${path}`, 'utf8');
  expect(readFirstVisit(path, text)).toEqual(readText(path, text));
});
