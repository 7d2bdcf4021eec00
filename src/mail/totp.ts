// The code that an authenticator app shows (RFC 6238).
import { createHmac } from 'node:crypto';

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

/** `secret` is in base 32, or is the `otpauth://` address of a QR code. */
export function totp(secret: string, at = Date.now()): string {
  const given = secret.startsWith('otpauth://') ? new URL(secret).searchParams : new URLSearchParams({ secret });
  const letters = (given.get('secret') ?? '').toUpperCase().replace(/[\s=-]/g, '');
  if (!/^[A-Z2-7]{8,}$/.test(letters)) throw new Error('A TOTP secret is in base 32, or is an otpauth:// address.');
  const bits = [...letters].map((letter) => BASE32.indexOf(letter).toString(2).padStart(5, '0')).join('');
  const key = Buffer.from((bits.match(/.{8}/g) ?? []).map((byte) => Number.parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(at / 1000 / Number(given.get('period') ?? 30))));
  const hash = createHmac(given.get('algorithm') ?? 'sha1', key)
    .update(counter)
    .digest();
  const digits = Number(given.get('digits') ?? 6);
  const number = hash.readUInt32BE((hash.at(-1) as number) & 0xf) & 0x7fff_ffff;
  return String(number % 10 ** digits).padStart(digits, '0');
}
