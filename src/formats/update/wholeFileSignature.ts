import { ByteReader, concatBytes, Damaged, equalBytes, fromBase64, orDamage, toBinaryString } from '../../base/bytes';
import { chunksOf, sliceOf, sourceOf, type ByteSource, type Progress } from '../../base/byteSource';
import { unique } from '../../base/collections';
import { decodeText } from '../../base/decodeText';
import { createHasher, type HashName } from '../../base/hash';
import { LIMITS } from '../limits';
import { readCertificate, type Certificate, type CertificateFacts } from '../signing/certificate';
import { readSignerInfos } from '../signing/pkcs7';
import { verifies } from '../signing/publicKey';
import { chainLink, type SignatureLink } from '../signing/scheme';
import { collect } from '../containers/streams';
import { END_MAGIC, END_RECORD_BYTES, looksLikeZip, openZip, readEntryBytes } from '../containers/zip';

// An update's signature stands in its zip comment, and covers every byte before the comment's length.

export interface TrustedKey {
  file: string;
  certificate: Certificate;
}

export interface WholeFileSignature {
  /** By the certificate that it carries, or by a trusted one. */
  isVerified: boolean;
  /** The file of the trusted certificate that it verifies by. */
  trustedBy: string | null;
  certificate?: CertificateFacts;
  links: SignatureLink[];
}

const FOOTER_BYTES = 6;
// Recovery takes the hash from how the trusted certificate is itself signed. MD5 there stands for SHA-1.
const SHA1_ALGORITHMS = ['2a864886f70d010105', '2a864886f70d010104', '2a8648ce3d0401'];
const hashOfKey = ({ signatureAlgorithm }: Certificate): HashName =>
  SHA1_ALGORITHMS.includes(signatureAlgorithm) ? 'SHA-1' : 'SHA-256';

/** From PEM, DER, or a device's `otacerts.zip`. */
export async function readTrustedKeys(file: string, source: ByteSource): Promise<TrustedKey[]> {
  const bytes = await collect(chunksOf(source), LIMITS.textBytes, 'The file');
  const zip = looksLikeZip(bytes) ? await openZip(sourceOf(bytes)) : undefined;
  const parts = zip
    ? await Promise.all([...zip.directory.entries.values()].slice(0, 100).map((entry) => readEntryBytes(zip, entry)))
    : [bytes];
  const encoded = parts.flatMap((part) =>
    part[0] === 0x30 && (part[1] ?? 0) > 0x80
      ? [part]
      : (decodeText(part)?.text ?? '')
          .split('-----BEGIN CERTIFICATE-----')
          .slice(1)
          .map((body) => fromBase64(body.replace(/-----END[^]*/, '')) ?? new Uint8Array()),
  );
  if (encoded.length === 0)
    throw new Damaged(
      'It holds no certificate.',
      "Give the .x509.pem file of the release key, or the device's otacerts.zip.",
    );
  return encoded.map((each) => ({ file, certificate: readCertificate(each) }));
}

export async function verifyWholeFile(
  source: ByteSource,
  trusted: TrustedKey[],
  progress?: Progress,
): Promise<WholeFileSignature> {
  const links: SignatureLink[] = [];
  const holdsSoFar = (title: string, text: string, fault?: string | false): boolean =>
    links.push(chainLink(title, text, fault)) > 0 && !fault;
  const failed = { isVerified: false, trustedBy: null, links };
  const reach = Math.min(source.size, END_RECORD_BYTES + 0xffff);
  const tail = await source.read(source.size - reach, reach);
  const footer = new ByteReader(
    concatBytes([new Uint8Array(FOOTER_BYTES), tail]).subarray(-FOOTER_BYTES),
    'The footer',
  );
  const [signatureSize, marker, commentSize] = [footer.u16(), footer.u16(), footer.u16()];

  const footerFault =
    marker !== 0xffff
      ? 'The file does not end in a signature footer. It is unsigned, or was signed without signapk -w.'
      : (signatureSize <= FOOTER_BYTES ||
          signatureSize > commentSize ||
          commentSize + END_RECORD_BYTES > source.size) &&
        "The footer's sizes do not fit the file.";
  if (
    !holdsSoFar(
      'Footer',
      `The last six bytes point to a signature of ${signatureSize - FOOTER_BYTES} bytes in the zip comment.`,
      footerFault,
    )
  )
    return failed;
  const end = toBinaryString(tail.subarray(-commentSize - END_RECORD_BYTES));
  const endFault = !end.startsWith(END_MAGIC)
    ? 'The end record of the zip is not where the footer says.'
    : end.includes(END_MAGIC, 1) && 'The comment holds a second end record, which could hide other content.';
  if (!holdsSoFar('End record', 'It is where the footer says, and there is no other after it.', endFault))
    return failed;
  const info = await orDamage(
    () =>
      readSignerInfos(tail.subarray(-signatureSize, -FOOTER_BYTES), 'The signature')[0] ??
      new Damaged('The signature has no signer.'),
  );
  if (info instanceof Damaged) return { ...failed, links: [...links, chainLink('Signature', '', info.message)] };

  const { certificate, signature, hashName: ownHash } = info;
  const signedSize = source.size - commentSize - 2;
  const hashers = new Map(
    unique([...(ownHash ? [ownHash] : []), ...trusted.map((key) => hashOfKey(key.certificate))]).map((name) => [
      name,
      createHasher(name),
    ]),
  );
  let done = 0;
  for await (const chunk of chunksOf(sliceOf(source, 0, signedSize), { isFleeting: true })) {
    for (const hasher of hashers.values()) hasher.update(chunk);
    progress?.((done += chunk.length), signedSize);
  }
  const digests = new Map([...hashers].map(([name, hasher]) => [name, hasher.digest()]));
  const passes = async ({ publicKey }: Certificate, hashName: HashName): Promise<boolean> =>
    verifies(publicKey, { hashName, digest: digests.get(hashName) ?? new Uint8Array(), signature });

  const matches = await Promise.all(trusted.map((key) => passes(key.certificate, hashOfKey(key.certificate))));
  const match = trusted[matches.indexOf(true)];
  const isVerified =
    match !== undefined || (certificate !== undefined && ownHash !== undefined && (await passes(certificate, ownHash)));
  const result = {
    isVerified,
    trustedBy: match?.file ?? null,
    certificate: (match?.certificate ?? certificate)?.facts,
    links,
  };
  if (
    !holdsSoFar(
      'Content',
      `The signature is good for the first ${signedSize} bytes, which is all but the comment.`,
      !isVerified && 'The signature is not good for the content, so the file was changed after signing.',
    )
  )
    return result;

  const twin =
    certificate && trusted.find((key) => equalBytes(key.certificate.publicKeyInfo, certificate.publicKeyInfo));
  const distrust = twin
    ? `${twin.file} has the same key, but stands for ${hashOfKey(twin.certificate)}, and the package is signed with ${ownHash}.`
    : 'None of the trusted certificates has the key that signed it.';
  if (trusted.length === 0)
    links.push({
      title: 'Trusted key',
      state: 'unchecked',
      text: 'Recovery ignores the certificate in the package, and tries those of the device. None has been given.',
    });
  else holdsSoFar('Trusted key', `It verifies by ${match?.file}.`, !match && distrust);
  return result;
}
