import * as v from 'valibot';
import { BAND_ORDER } from '../../analysis/verdict/bands';

export const FILTER_SCHEMA = v.picklist([
  'all',
  'gid',
  'granted',
  'withheld',
  'unknown',
  ...BAND_ORDER.map((band) => `by-${band}` as const),
]);

/** Which permissions are shown: by their state, or by how they are obtained. */
export type Filter = v.InferOutput<typeof FILTER_SCHEMA>;
