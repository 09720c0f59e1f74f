/**
 * The text of a file, without its byte-order mark. Reads UTF-8, UTF-16 and UTF-32; what is mostly
 * not valid UTF-8 is taken as Windows-1252, which holds the letters of Latin-1.
 */
export function decode(bytes: Uint8Array): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return decodeUtf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff)) return decodeUtf32(bytes, false);
  if (startsWith(0xff, 0xfe) || mostlyZero(bytes, 1)) return decodeAs("utf-16le", bytes);
  if (startsWith(0xfe, 0xff) || mostlyZero(bytes, 0)) return decodeAs("utf-16be", bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const damaged = decodeAs("utf-8", bytes);
    return startsWith(0xef, 0xbb, 0xbf) || isMostlyValid(damaged)
      ? damaged
      : decodeWindows1252(bytes);
  }
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  return new TextDecoder(encoding).decode(bytes);
}

/** Text in a code page almost never holds a valid sequence of several bytes. */
function isMostlyValid(text: string): boolean {
  return text.replace(/[^\ufffd]+/g, "").length * 2 <= text.replace(/\p{ASCII}+/gu, "").length;
}

/** In UTF-16 without a mark, every other byte of ASCII text is zero. */
function mostlyZero(bytes: Uint8Array, parity: 0 | 1): boolean {
  const sample = bytes.subarray(0, 4096).filter((_, index) => index % 2 === parity);
  return sample.filter((byte) => byte === 0).length * 3 > sample.length;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let offset = 4; offset + 4 <= bytes.length; offset += 4) {
    const point = view.getUint32(offset, littleEndian);
    text += String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }
  return text;
}

/** The characters at 0x80 to 0x9f. Some versions of Node decode them as control characters. */
const WINDOWS_1252_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function decodeWindows1252(bytes: Uint8Array): string {
  return decodeAs("windows-1252", bytes).replace(
    /[\x80-\x9f]/g,
    (control) => WINDOWS_1252_EXTRAS[control.charCodeAt(0) - 0x80],
  );
}
