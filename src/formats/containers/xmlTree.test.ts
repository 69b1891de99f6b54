import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseXml } from './xml';
import { printXml } from './xmlTree';

const name = fc.constantFrom('a', 'uses-permission', 'android:name', 'android:x y', '1', 'xmlns', '');
const value = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 8 }),
  fc.constantFrom('a\n"<&>\t\r', '\ud800', 'x'.repeat(120)),
);
const { tree } = fc.letrec((tie) => ({
  tree: fc.record({
    name,
    attributes: fc.array(fc.tuple(name, value), { maxLength: 4 }),
    children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 3 })),
  }),
}));

it('gives the elements that parsing the printed text does, with their lines', () => {
  fc.assert(
    fc.property(tree, (root) => {
      const { text, rootIn } = printXml({ ...root, name: 'manifest' });
      expect(rootIn('x')).toEqual(parseXml({ path: 'x', text, warn: () => undefined }));
    }),
  );
});
