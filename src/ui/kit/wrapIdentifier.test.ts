import { expect, it } from 'vitest';
import { wrapIdentifier } from './wrapIdentifier';

it('starts a word that must be cut on a line of its own', () => {
  expect(wrapIdentifier('org.example.companiondevicemanager', 13)).toEqual([
    'org.example.',
    'companiondevi',
    'cemanager',
  ]);
});
