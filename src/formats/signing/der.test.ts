import { expect, it } from 'vitest';
import { fromHex } from '../../base/bytes';
import { Der } from './der';

const parse = (hex) => Der.parse(fromHex(hex), 'It');

it.each(['300702010502020100', '30810702010502020100', '3080020105020201000000ff'])('reads the parts of %s', (hex) => {
  expect(parse(hex).parts.map(({ integer }) => integer)).toEqual([5n, 256n]);
});

it.each(['', '30', '3005020105', '0480', '3080020105', '3084ffffffff', '3080'.repeat(5000)])(
  'refuses what is cut or endless (%#)',
  (hex) => {
    expect(() => parse(hex)).toThrow('It is not valid ASN.1.');
  },
);
