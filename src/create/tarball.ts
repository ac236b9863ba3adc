// `npm pack` is no use here: npm may be absent, needs a shell on Windows, and would run the package's build scripts.
import { gzipSync } from 'node:zlib';
import type { Files } from './packageFiles';

const BLOCK = 512;

/** Where each field begins in a header of the ustar format. */
const AT = {
  name: 0,
  mode: 100,
  user: 108,
  group: 116,
  size: 124,
  time: 136,
  checksum: 148,
  type: 156,
  magic: 257,
  prefix: 345,
};
const MAX_NAME = 100;
const MAX_PREFIX = 155;

/** The same for every file, so that one copy always gives one tarball. Some tools take 0 for a fault. */
const SECONDS = Date.UTC(2000, 0) / 1000;

function headerOf(path: string, size: number): Buffer {
  const slash = path.lastIndexOf('/');
  const [prefix, name] = [path.slice(0, slash), path.slice(slash + 1)];
  if (Buffer.byteLength(name) > MAX_NAME || Buffer.byteLength(prefix) > MAX_PREFIX) {
    throw new Error(`redux-ahead: ${path} is too long a path for a tarball. Shorten it, or remove the file.`);
  }

  const header = Buffer.alloc(BLOCK);
  const writeOctal = (value: number, at: number, digits: number): number =>
    header.write(`${value.toString(8).padStart(digits, '0')}\0`, at);
  header.write(name, AT.name);
  header.write(prefix, AT.prefix);
  // A package manager makes the bin executable when it links it.
  writeOctal(0o644, AT.mode, 7);
  writeOctal(0, AT.user, 7);
  writeOctal(0, AT.group, 7);
  writeOctal(size, AT.size, 11);
  writeOctal(SECONDS, AT.time, 11);
  header.write('0', AT.type);
  header.write('ustar\x0000', AT.magic);
  // The sum counts its own field as spaces.
  header.fill(' ', AT.checksum, AT.type);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  writeOctal(checksum, AT.checksum, 6);
  return header;
}

/** A package's files as the `.tgz` that package managers install. */
export function tarball(files: Files): Buffer {
  const blocks = [...files].flatMap(([path, content]) => {
    const padding = Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK);
    return [headerOf(`package/${path}`, content.length), content, padding];
  });
  const end = Buffer.alloc(2 * BLOCK);
  return gzipSync(Buffer.concat([...blocks, end]));
}
