import * as v from 'valibot';
import { CERTIFICATE_FACTS_SCHEMA, type CertificateFacts } from './certificateFacts';

export const SCHEME_NAMES = ['v1', 'v2', 'v3', 'v3.1'] as const;
export type SchemeName = (typeof SCHEME_NAMES)[number];

const levels = { from: v.optional(v.number()), to: v.optional(v.number()) };

/** One step from the content to a certificate. `from` and `to` are the API levels that see it so. */
const LINK_SCHEMA = v.object({
  title: v.string(),
  state: v.picklist(['holds', 'broken', 'unchecked']),
  text: v.string(),
  ...levels,
});

const SIGNER_SCHEMA = v.object({
  certificate: v.optional(CERTIFICATE_FACTS_SCHEMA),
  /** The keys that it was rotated from, oldest first, each with the bits of what it is still trusted for. */
  lineage: v.array(v.object({ certificate: CERTIFICATE_FACTS_SCHEMA, rights: v.number() })),
  /** Newer schemes that it says the file is signed with too, so that they cannot be stripped. */
  promises: v.array(v.picklist(SCHEME_NAMES)),
  links: v.array(LINK_SCHEMA),
  ...levels,
});

/** What was found of one signature scheme. No release is assumed: which one counts is decided from these. */
export const SCHEME_SCHEMA = v.object({ name: v.picklist(SCHEME_NAMES), signers: v.array(SIGNER_SCHEMA) });

export type SignatureLink = v.InferOutput<typeof LINK_SCHEMA>;
export type Signer = v.InferOutput<typeof SIGNER_SCHEMA>;
export type Scheme = v.InferOutput<typeof SCHEME_SCHEMA>;

/** A link that holds, with `text`, unless there is a `fault`. */
export function chainLink(title: string, text: string, fault?: string | false): SignatureLink {
  return fault ? { title, state: 'broken', text: fault } : { title, state: 'holds', text };
}

export function uncheckedLink(title: string): SignatureLink {
  return { title, state: 'unchecked', text: 'Not checked yet.' };
}

export function certificateLink({ subject, key }: CertificateFacts): SignatureLink {
  return chainLink('Certificate', `${subject || 'No name'}, with ${key.startsWith('DSA') ? 'a' : 'an'} ${key} key.`);
}

export function brokenSigner(title: string, fault: string): Signer {
  return { lineage: [], promises: [], links: [chainLink(title, '', fault)] };
}
