import { ByteReader, Damaged, equalBytes, orDamage } from '../../base/bytes';
import { hashNow } from '../../base/hash';
import { count } from '../../base/words';
import { LIMITS } from '../limits';
import { readCertificate, type Certificate } from './certificate';
import { Der } from './der';
import { readPublicKey, verifies, type PublicKey } from './publicKey';
import {
  brokenSigner,
  certificateLink,
  chainLink,
  uncheckedLink,
  type Scheme,
  type SchemeName,
  type Signer,
} from './scheme';
import type { ContentHash } from './signingBlock';

// Schemes v2, v3 and v3.1: a signer signs a digest of the whole file, with its certificate and what it promises.

export const BLOCK_IDS: [SchemeName, number][] = [
  ['v2', 0x7109871a],
  ['v3', 0xf05368c0],
  ['v3.1', 0x1b93ad61],
];
const [PROMISES_V3, LINEAGE, PROMISES_V31] = [0xbeeff00d, 0x3ba06f8c, 0x559f8b02];

interface Algorithm {
  type: PublicKey['type'];
  hashName: ContentHash;
  isPss?: boolean;
}

// The fs-verity variants are left out: a signer that has one has one of these beside it.
const ALGORITHMS = new Map<number, Algorithm>([
  [0x0101, { type: 'RSA', hashName: 'SHA-256', isPss: true }],
  [0x0102, { type: 'RSA', hashName: 'SHA-512', isPss: true }],
  [0x0103, { type: 'RSA', hashName: 'SHA-256' }],
  [0x0104, { type: 'RSA', hashName: 'SHA-512' }],
  [0x0201, { type: 'EC', hashName: 'SHA-256' }],
  [0x0202, { type: 'EC', hashName: 'SHA-512' }],
  [0x0301, { type: 'DSA', hashName: 'SHA-256' }],
]);

const MOST_ITEMS = 100;

/** Nearly everything in the block has its length before it. */
const next = (reader: ByteReader): ByteReader => reader.part(reader.u32());

function itemsOf(list: ByteReader, most = MOST_ITEMS): ByteReader[] {
  const items: ByteReader[] = [];
  while (list.left > 0)
    if (items.push(next(list)) > most) throw new Damaged(`The signing block has a list of more than ${most} items.`);
  return items;
}

const pairsOf = (list: ByteReader): { id: number; bytes: Uint8Array }[] =>
  itemsOf(list).map((item) => ({ id: item.u32(), bytes: next(item).bytes }));

async function isSignedBy(key: PublicKey, id: number, data: Uint8Array, signature: Uint8Array): Promise<boolean> {
  const algorithm = ALGORITHMS.get(id);
  return (
    algorithm?.type === key.type &&
    verifies(key, { ...algorithm, digest: hashNow(algorithm.hashName, data), signature })
  );
}

/** `digestOf` hashes the file. Without it, that link is left unchecked. */
export async function readBlockScheme(
  name: SchemeName,
  value: Uint8Array,
  digestOf?: (hashName: ContentHash) => Promise<Uint8Array>,
): Promise<Scheme> {
  const items = await orDamage(() => itemsOf(next(new ByteReader(value, 'The signing block')), LIMITS.signers));
  if (items instanceof Damaged) return { name, signers: [brokenSigner('Signing block', items.message)] };
  const signers: Signer[] = [];
  for (const item of items) {
    const signer = await orDamage(() => readSigner(item, name !== 'v2', digestOf));
    signers.push(signer instanceof Damaged ? brokenSigner('Signing block', signer.message) : signer);
  }
  return { name, signers };
}

async function readSigner(
  signer: ByteReader,
  hasRange: boolean,
  digestOf?: (hashName: ContentHash) => Promise<Uint8Array>,
): Promise<Signer> {
  const rangeIn = (reader: ByteReader): { from?: number; to?: number } =>
    hasRange ? { from: reader.u32(), to: reader.u32() } : {};
  const [signed, range, signatures, keyInfo] = [
    next(signer),
    rangeIn(signer),
    pairsOf(next(signer)),
    next(signer).bytes,
  ];
  const [digests, [first], signedRange] = [pairsOf(next(signed)), itemsOf(next(signed)), rangeIn(signed)];
  const attributes = new Map(itemsOf(next(signed)).map((item) => [item.u32(), item]));
  if (!first) throw new Damaged('A signer has no certificate.');
  const certificate = readCertificate(first.bytes);

  const known = signatures.flatMap((each) => {
    const algorithm = ALGORITHMS.get(each.id);
    return algorithm ? [{ ...each, ...algorithm }] : [];
  });
  const best = known.find(({ hashName }) => hashName === 'SHA-512') ?? known[0];
  if (!best) throw new Damaged('A signer has no signature by a known algorithm.');
  const key = readPublicKey(Der.parse(keyInfo, 'The public key'));
  const isGood = await isSignedBy(key, best.id, signed.bytes, best.bytes);
  // Some tools wrote a modulus without its leading zero, which is the same key.
  const { publicKey: certified, publicKeyInfo } = certificate;
  const isCertified =
    key.type === 'RSA' && certified.type === 'RSA'
      ? key.modulus === certified.modulus && key.exponent === certified.exponent
      : equalBytes(keyInfo, publicKeyInfo);
  const stated = digests.find(({ id }) => id === best.id)?.bytes ?? new Uint8Array();
  const disagreement =
    digests.map(({ id }) => id).join() !== signatures.map(({ id }) => id).join()
      ? 'Its digests and its signatures name different algorithms, so one was stripped.'
      : (range.from !== signedRange.from || range.to !== signedRange.to) &&
        'The API levels that it is for are not the ones that were signed.';
  const proof = attributes.get(LINEAGE);
  const lineage = hasRange && proof ? await readLineage(proof, certificate) : undefined;
  const algorithm = `${best.hashName} with ${best.type}${best.isPss ? '-PSS' : ''}`;

  return {
    ...range,
    certificate: certificate.facts,
    lineage: lineage?.earlier ?? [],
    promises: hasRange
      ? attributes.has(PROMISES_V31)
        ? ['v3.1']
        : []
      : attributes.get(PROMISES_V3)?.u32() === 3
        ? ['v3']
        : [],
    links: [
      digestOf
        ? chainLink(
            'Content',
            `The ${best.hashName} digest of the whole file is the one that was signed.`,
            !equalBytes(await digestOf(best.hashName), stated) &&
              `The ${best.hashName} digest of the file is not the one that was signed, so it was changed after signing.`,
          )
        : uncheckedLink('Content'),
      chainLink('Signed data', 'It holds that digest and the certificate.', disagreement),
      chainLink(
        'Signature',
        `It is ${algorithm}, and good for the signed data.`,
        !isGood && `The signature (${algorithm}) is not good for the signed data.`,
      ),
      isCertified
        ? certificateLink(certificate.facts)
        : chainLink('Certificate', '', 'Its key is not the one that made the signature.'),
      ...(lineage
        ? [
            chainLink(
              'Rotation',
              `It follows ${count(lineage.earlier.length, 'earlier key')}, and each key signed the next.`,
              lineage.fault,
            ),
          ]
        : []),
    ],
  };
}

async function readLineage(
  proof: ByteReader,
  signer: Certificate,
): Promise<{ earlier: Signer['lineage']; fault?: string }> {
  proof.skip(4);
  const all: Signer['lineage'] = [];
  let previous: { key: PublicKey; algorithm: number } | undefined;
  for (const node of itemsOf(proof)) {
    const [signed, rights, algorithm, signature] = [next(node), node.u32(), node.u32(), next(node).bytes];
    const { facts, publicKey } = readCertificate(next(signed).bytes);
    if (
      previous &&
      !(
        signed.u32() === previous.algorithm &&
        (await isSignedBy(previous.key, previous.algorithm, signed.bytes, signature))
      )
    )
      return { earlier: [], fault: `Key ${all.length + 1} of the rotation is not signed by the one before it.` };
    if (all.some(({ certificate }) => certificate.sha256 === facts.sha256))
      return { earlier: [], fault: 'A key comes twice in the rotation.' };
    all.push({ certificate: facts, rights });
    previous = { key: publicKey, algorithm };
  }
  const last = all.pop();
  return !last || last.certificate.sha256 === signer.facts.sha256
    ? { earlier: all }
    : { earlier: [], fault: "The rotation does not end at the signer's key." };
}
