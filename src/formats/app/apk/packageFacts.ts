import * as v from 'valibot';
import { SCHEME_SCHEMA } from '../../signing/scheme';
import { CODE_FACTS_SCHEMA } from '../dex/codeFacts';
import { LAYOUT_SCHEMA } from './zipLayout';

const ICON_ADDRESS = /^data:image\/(png|webp|jpeg);base64,[\w+/=]*$/;

/** What a built package says beyond its manifest. Links and saved work store this, so it may only gain optional fields. */
export const PACKAGE_FACTS_SCHEMA = v.object({
  /** `manifest`: binary XML that came without its APK. */
  form: v.picklist(['apk', 'aab', 'aar', 'manifest']),
  label: v.optional(v.string()),
  icon: v.optional(v.pipe(v.string(), v.regex(ICON_ADDRESS))),
  /** The signature schemes that are present. Absent where the form has no signature. */
  schemes: v.optional(v.array(SCHEME_SCHEMA)),
  layout: v.optional(LAYOUT_SCHEMA),
  /** Absent until its code has been read. A base APK has its splits' too. */
  code: v.optional(CODE_FACTS_SCHEMA),
});

export type PackageFacts = v.InferOutput<typeof PACKAGE_FACTS_SCHEMA>;
