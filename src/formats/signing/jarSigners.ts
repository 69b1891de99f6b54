import { equalBytes } from '../../base/bytes';
import { hashNow } from '../../base/hash';
import { isSupported } from './jarAlgorithms';
import type { SignerInfo } from './pkcs7';
import { verifies } from './publicKey';
import { chainLink, type SignatureLink } from './scheme';

// What each release makes of the signers in one signature block of scheme v1.

const [CONTENT_TYPE, MESSAGE_DIGEST] = ['2a864886f70d010903', '2a864886f70d010904'];
const SET = 0x31;
/** From here on signed attributes are checked at all. */
const KITKAT = 19;
/** From here on every signer is tried, and the content type is checked. Nothing has changed since. */
const NOUGAT = 24;

/** A fault that `isFatal` fails the block. After any other, the next signer is tried. */
interface Fault {
  text: string;
  isFatal?: boolean;
}

const fatal = (text: string): Fault => ({ text, isFatal: true });

async function isGood(
  { certificate, algorithm, hashName, signature, signedAttributes }: SignerInfo,
  content: Uint8Array,
): Promise<boolean> {
  const used = algorithm?.hashName ?? hashName;
  if (!certificate || !used) return false;
  const signed = signedAttributes ? [Uint8Array.of(SET), signedAttributes.raw.subarray(1)] : [content];
  return verifies(certificate.publicKey, { hashName: used, digest: hashNow(used, ...signed), signature });
}

function faultOfAttributes(
  { signedAttributes, contentType, hashName }: SignerInfo,
  content: Uint8Array,
  api: number,
): Fault | undefined {
  if (!signedAttributes || !hashName) return undefined;
  if (api < KITKAT) return fatal(`It has signed attributes, which Android checks only from API ${KITKAT}.`);
  const values = new Map(signedAttributes.parts.map((attribute) => [attribute.at(0).oid, attribute.at(1).parts]));
  if (values.size < signedAttributes.parts.length) return fatal('One of its signed attributes comes twice.');
  const [types = [], digests = []] = [values.get(CONTENT_TYPE), values.get(MESSAGE_DIGEST)];
  if (api >= NOUGAT && types.length !== 1) return fatal('Its signed attributes do not give one content type.');
  if (api >= NOUGAT && types[0]?.oid !== contentType)
    return { text: 'Its signed attributes give the wrong content type.' };
  if (!digests[0] || digests.length > 1) return fatal('Its signed attributes do not give one digest.');
  return equalBytes(digests[0].content, hashNow(hashName, content))
    ? undefined
    : { text: 'The digest in its signed attributes is not that of the file that it signs.' };
}

function faultOfSigner(info: SignerInfo, content: Uint8Array, api: number): Fault | undefined {
  const { certificate, algorithm, hashName } = info;
  if (!algorithm || !hashName) return fatal('It is signed by an algorithm that Android does not know.');
  if (!isSupported(hashName, algorithm, api)) {
    const from = Array.from({ length: NOUGAT - api }, (_, step) => api + step + 1).find((level) =>
      isSupported(hashName, algorithm, level),
    );
    const who = from ? `Android reads only from API ${from}` : 'this release does not support';
    return fatal(`It is signed by ${hashName} with ${algorithm.type}, in a form that ${who}.`);
  }
  if (!certificate) return fatal('It holds no certificate with the issuer and serial number that a signer names.');
  if (certificate.publicKey.type !== algorithm.type)
    return fatal(`It is signed by ${algorithm.type}, and its key is of another kind.`);
  if (certificate.unfitness) return fatal(certificate.unfitness);
  return faultOfAttributes(info, content, api);
}

/** The signer that counts, and the block's link for each range of levels that see it alike. */
export async function judgeSigners(
  infos: SignerInfo[],
  content: Uint8Array,
  { blockName, fileName }: { blockName: string; fileName: string },
): Promise<{ info: SignerInfo | undefined; links: SignatureLink[] }> {
  const good = await Promise.all(infos.map((info) => isGood(info, content)));
  const faultsOn = (api: number): (Fault | undefined)[] =>
    infos.slice(0, api < NOUGAT ? 1 : undefined).map((info, place) => {
      const fault = faultOfSigner(info, content, api);
      if (fault) return { ...fault, text: `${blockName} is refused. ${fault.text}` };
      return good[place] ? undefined : { text: `The signature in ${blockName} is not good for ${fileName}.` };
    });
  const links: SignatureLink[] = [];
  for (let api = 1; api <= NOUGAT; api++) {
    const faults = faultsOn(api);
    const fault = faults.find((each) => each?.isFatal) ?? (faults.includes(undefined) ? undefined : faults[0]);
    const link = chainLink(fileName, `The signature in ${blockName} is good for it.`, fault?.text);
    const last = links.at(-1);
    if (last?.text === link.text) continue;
    if (last) last.to = api - 1;
    links.push({ ...link, from: api });
  }
  return { info: infos[faultsOn(NOUGAT).indexOf(undefined)] ?? infos[0], links };
}
