import { ownValue } from '../../../base/collections';

// prettier-ignore
const LEVELS = {
  Honeycomb: 11, IceCreamSandwich: 14, JellyBean: 16, KeyLimePie: 19, L: 21, MNC: 23, N: 24, NMR1: 25, O: 26, OMR1: 27, P: 28,
  Q: 29, R: 30, S: 31, Sv2: 32, Tiramisu: 33, UpsideDownCake: 34, VanillaIceCream: 35, Baklava: 36,
};

/** The API level that a preview came to be. Until its APIs are final, it reports the level before. */
export function levelOfCodename(codename: string | undefined): number | undefined {
  return ownValue(LEVELS, codename?.replace(/PrivacySandbox$/, '') ?? '');
}
