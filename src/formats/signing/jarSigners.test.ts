import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { expect, it } from 'vitest';
import { Der } from './der';
import { isSupported } from './jarAlgorithms';
import { judgeSigners } from './jarSigners';
import { readPublicKey } from './publicKey';

const CONTENT = Buffer.from('Signature-Version: 1.0\n');
const DATA = '2a864886f70d010701';
const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
const certificate = { publicKey: readPublicKey(Der.parse(publicKey.export({ type: 'spki', format: 'der' }), 'key')) };

function tagged(tag, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(tag, body.length), body]);
}
const oid = (hex) => tagged(6, Buffer.from(hex, 'hex'));
const attribute = (last, value) => tagged(0x30, oid(`2a864886f70d0109${last}`), tagged(0x31, value));
const typeOf = (hex) => attribute('03', oid(hex));
const digestOf = (bytes) => attribute('04', tagged(4, createHash('sha1').update(bytes).digest()));

const signer = (...attributes) => ({
  certificate,
  hashName: 'SHA-1',
  algorithm: { type: 'RSA' },
  contentType: DATA,
  signedAttributes: Der.parse(tagged(0xa0, ...attributes), 'attributes'),
  signature: sign('sha1', tagged(0x31, ...attributes), privateKey),
});
const good = signer(typeOf(DATA), digestOf(CONTENT));

it.each([
  ['good attributes', [good], [19, 24]],
  ['no content type', [signer(digestOf(CONTENT))], [19]],
  ['another content type', [signer(typeOf('2a03'), digestOf(CONTENT))], [19]],
  ['a digest twice', [signer(typeOf(DATA), digestOf(CONTENT), digestOf(CONTENT))], []],
  ['a wrong digest, then a good signer', [signer(typeOf(DATA), digestOf('other')), good], [24]],
  ['a good signer, then one with no digest', [good, signer(typeOf(DATA))], [19]],
  ['a certificate that is not for signing', [{ ...good, certificate: { ...certificate, unfitness: 'No.' } }], []],
])('a block with %s', async (_, infos, levels) => {
  const { links } = await judgeSigners(infos, CONTENT, { blockName: 'A.RSA', fileName: 'A.SF' });
  const holdsOn = (api) => links.find(({ from, to = Infinity }) => api >= from && api <= to).state === 'holds';
  expect([18, 19, 24].filter(holdsOn)).toEqual(levels);
});

it.each([
  ['SHA-256', { type: 'RSA' }, [18, 21, 22, 33]],
  ['SHA-256', { type: 'DSA' }, [22, 33]],
  ['SHA-256', { type: 'EC', hashName: 'SHA-256' }, [21, 22, 33]],
  ['SHA-384', { type: 'DSA', hashName: 'SHA-384' }, []],
  ['SHA-1', { type: 'RSA', hashName: 'SHA-256' }, [21, 22]],
])('%s with %j', (digest, algorithm, levels) => {
  expect([17, 18, 21, 22, 33].filter((api) => isSupported(digest, algorithm, api))).toEqual(levels);
});
