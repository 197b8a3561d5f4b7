import { FUSED_KERNELS_BASE64, KERNELS_BASE64 } from './kernels.generated.js';

/**
 * A module whose function `f` returns a lane of f64x2.relaxed_madd(2, 3, 5). Engines that had a draft of relaxed SIMD
 * took these in another order, so it is not enough that the module is valid.
 */
const PROBE = 'AGFzbQEAAAABBQFgAAF8AwIBAAcFAQFmAAAKKwEpAEQAAAAAAAAAQP0URAAAAAAAAAhA/RREAAAAAAAAFED9FP2HAv0hAAs=';

const HEADER_BYTES = 8;
const IMPORT_SECTION = 2;
/** An imported memory with a least size; and the same shared, which needs a greatest size too: 2^16 pages. */
const MEMORY_IMPORT = '\x03env\x06memory\x02';
const SHARED_FLAGS = '\x03';
const MOST_PAGES = '\x80\x80\x04';

const compiled = new Map<boolean, WebAssembly.Module>();

/** The kernels for a memory that is shared or not, with fused multiply-add if the engine has it. */
export function kernelModule(isShared: boolean): WebAssembly.Module {
  if (!compiled.has(isShared)) {
    const binary = atob(hasFusedMultiplyAdd() ? FUSED_KERNELS_BASE64 : KERNELS_BASE64);
    compiled.set(isShared, compile(isShared ? withSharedMemory(binary) : binary));
  }
  return compiled.get(isShared)!;
}

export function hasFusedMultiplyAdd(): boolean {
  try {
    return (new WebAssembly.Instance(compile(atob(PROBE))).exports.f as () => number)() === 2 * 3 + 5;
  } catch {
    return false;
  }
}

function compile(binary: string): WebAssembly.Module {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

/** The kernels use no atomics, so only their import of the memory differs. Its section is shorter than 125 bytes. */
function withSharedMemory(binary: string): string {
  let section = HEADER_BYTES;
  while (binary.charCodeAt(section) !== IMPORT_SECTION) {
    let length = 0;
    for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
      byte = binary.charCodeAt(++section);
      length |= (byte & 0x7f) << shift;
    }
    section += 1 + length;
  }
  const limits = binary.indexOf(MEMORY_IMPORT, section) + MEMORY_IMPORT.length;
  return [
    binary.slice(0, section + 1),
    String.fromCharCode(binary.charCodeAt(section + 1) + MOST_PAGES.length),
    binary.slice(section + 2, limits),
    SHARED_FLAGS + binary[limits + 1] + MOST_PAGES,
    binary.slice(limits + 2),
  ].join('');
}
