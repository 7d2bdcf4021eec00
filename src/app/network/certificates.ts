// An authority that only the sides trust, so that the gateway can tell a read from a write inside TLS.
import { createPrivateKey, randomBytes, webcrypto } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { readText, writeWhole } from '../../core/system/files.js';
import { cacheFolder } from '../copy/places.js';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const DAY_MS = 86_400_000;
const NAME = 'CN=proctor gateway';

interface StoredCertificate {
  certificate: string;
  key: string;
  expires: number;
}

export interface Authority {
  /** Variables that make Node, Python, Ruby, Go and curl trust it beside their own. */
  env: NodeJS.ProcessEnv;
  contextFor(host: string): Promise<tls.SecureContext>;
}

export async function openAuthority(scratch: string): Promise<Authority> {
  const file = path.join(cacheFolder('gateway'), 'authority.json');
  let stored = JSON.parse(readText(file) ?? '{}') as StoredCertificate;
  if (!(stored.expires > Date.now() + DAY_MS)) {
    stored = await issue();
    writeWhole(file, JSON.stringify(stored));
  }
  const bundle = (name: string, ...others: (string | undefined)[]): string => {
    writeFileSync(path.join(scratch, name), [stored.certificate, ...others].join('\n'));
    return path.join(scratch, name);
  };
  const extra = process.env.NODE_EXTRA_CA_CERTS && readText(process.env.NODE_EXTRA_CA_CERTS);
  const all = bundle('all.pem', extra, ...tls.rootCertificates);
  const contexts = new Map<string, Promise<tls.SecureContext>>();
  return {
    env: {
      NODE_EXTRA_CA_CERTS: bundle('extra.pem', extra),
      SSL_CERT_FILE: all,
      REQUESTS_CA_BUNDLE: all,
      CURL_CA_BUNDLE: all,
    },
    contextFor(host) {
      const context =
        contexts.get(host) ??
        issue({ host, by: stored }).then(({ certificate: cert, key }) => tls.createSecureContext({ cert, key }));
      contexts.set(host, context);
      return context;
    },
  };
}

/** A host's certificate, or else the authority's own. */
async function issue(leaf?: { host: string; by: StoredCertificate }): Promise<StoredCertificate> {
  const x509 = await import('@peculiar/x509');
  const subtle = webcrypto.subtle as SubtleCrypto;
  const keys = await subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const issuersKey = (key: string): Promise<CryptoKey> =>
    subtle.importKey('jwk', createPrivateKey(key).export({ format: 'jwk' }), ALGORITHM, false, ['sign']);
  const expires = Date.now() + (leaf ? 7 : 90) * DAY_MS;
  const certificate = await x509.X509CertificateGenerator.create({
    serialNumber: `01${randomBytes(8).toString('hex')}`,
    subject: leaf ? 'CN=stand-in' : NAME,
    issuer: NAME,
    notBefore: new Date(Date.now() - DAY_MS),
    notAfter: new Date(expires),
    signingAlgorithm: ALGORITHM,
    publicKey: keys.publicKey,
    signingKey: leaf ? await issuersKey(leaf.by.key) : keys.privateKey,
    extensions: leaf
      ? [
          new x509.SubjectAlternativeNameExtension([{ type: net.isIP(leaf.host) ? 'ip' : 'dns', value: leaf.host }]),
          new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
          await x509.AuthorityKeyIdentifierExtension.create(new x509.X509Certificate(leaf.by.certificate).publicKey),
        ]
      : [
          new x509.BasicConstraintsExtension(true, 0, true),
          new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true),
          await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
        ],
  });
  const key = x509.PemConverter.encode(await subtle.exportKey('pkcs8', keys.privateKey), 'PRIVATE KEY');
  return { certificate: certificate.toString('pem'), key, expires };
}
