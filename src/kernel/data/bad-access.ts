// Explains an access that a pointer's check refused.
import { badArgument } from "../core/exceptions.ts";
import type { Severity } from "../core/finding.ts";
import { NULL_DEREFERENCE } from "../core/findings.ts";
import { currentFunction, here, type LabelledSite, oops, report } from "../core/report.ts";
import { longAddress } from "./addresses.ts";
import type { Block, Region } from "./block.ts";
import {
  ERROR_POINTER_DEREFERENCE,
  INIT_SECTION_GONE,
  IOMEM_DEREFERENCE,
  OUT_OF_BOUNDS,
  UNINITIALIZED,
  USE_AFTER_FREE,
  USER_DEREFERENCE,
  WILD_POINTER,
} from "./findings.ts";
import type { Pointer } from "./pointer.ts";

/** A fault below this address comes from a member of a null pointer. */
const NULL_PAGE_SIZE = 4096;
const KASAN_REGIONS: Partial<Record<Region, string>> = { heap: "slab", stack: "stack" };

export function countBytes(count: number): string {
  // Such a size has been rounded, and its digits would be wrong.
  if (count > Number.MAX_SAFE_INTEGER) return `about 2^${Math.round(Math.log2(count))} bytes`;
  return count === 1 ? "1 byte" : `${count} bytes`;
}

export function origin(block: Block): LabelledSite {
  return [block.region === "heap" ? "allocated here" : "declared here", block.allocatedAt];
}

/** The line that Linux logs for a fault at this address. */
export function pageFault(address: number): string {
  const hex = longAddress(address).toString(16);
  return `BUG: unable to handle page fault for address: ${hex.padStart(16, "0")}`;
}

function accessAfterFree(block: Block, access: string): never {
  if (block.region === "stack") {
    oops(USE_AFTER_FREE, {
      message: `${access} ${block.describe()}, whose function has returned`,
      sites: [here("used here"), ["returned here", block.freedAt], origin(block)],
      headline: `BUG: KASAN: stack-out-of-bounds in ${currentFunction()}`,
      help: "A variable in a function ends with the call. Declare it at the top level, or allocate it.",
    });
  }
  if (block.region === "static") {
    oops(USE_AFTER_FREE, {
      message: `${access} ${block.describe()} of ${block.owner?.name}, which has been unloaded`,
      sites: [here("used here"), ["unloaded here", block.freedAt], origin(block)],
      headline: pageFault(block.address),
      help: "A module's variables go with it. Take back every pointer to them in its exit.",
    });
  }
  oops(USE_AFTER_FREE, {
    message: `${access} a freed ${block.name ?? `${block.size}-byte object`}`,
    sites: [here("used here"), ["freed here", block.freedAt], origin(block)],
    headline: `BUG: KASAN: slab-use-after-free in ${currentFunction()}`,
  });
}

function outOfBounds(pointer: Pointer, offset: number, access: string): never {
  const { $block: block, $start: start, $end: end } = pointer;
  const whole = start === 0 && (end === block.size || block.hadSize(end));
  const target = whole ? block.describe() : `a ${end - start}-byte array in ${block.describe()}`;
  const region = KASAN_REGIONS[block.region] ?? "global";
  oops(OUT_OF_BOUNDS, {
    message: `${access} offset ${offset - start} of ${target}`,
    sites: [here("accessed here"), origin(block)],
    headline: `BUG: KASAN: ${region}-out-of-bounds in ${currentFunction()}`,
  });
}

export function badAccess(pointer: Pointer, offset: number, size: number, write: boolean): never {
  const block = pointer.$block;
  if (!Number.isInteger(offset)) badArgument(`${offset - pointer.$offset} is no offset in bytes`);
  if (!Number.isInteger(size)) badArgument(`${size} is no size in bytes`);
  const access = `${write ? "write" : "read"} of ${countBytes(size)}`;
  const sites = [here("used here")];
  const headline = pageFault(block.address + offset);
  const address = block.address + offset;
  if (block.region === "user" && address >= 0 && address < NULL_PAGE_SIZE) {
    oops(NULL_DEREFERENCE, {
      message: `${access} through a null pointer${address > 0 ? `, at offset ${address}` : ""}`,
      sites: [here("dereferenced here")],
      headline: `BUG: kernel NULL pointer dereference, address: ${address.toString(16).padStart(16, "0")}`,
    });
  }
  switch (block.region) {
    case "init":
      return oops(INIT_SECTION_GONE, {
        message: `${access} in ${block.describe()}, which is marked __initdata, after its module had loaded`,
        sites: [...sites, origin(block)],
        headline,
      });
    case "user":
      return oops(USER_DEREFERENCE, {
        message: `direct ${access} through a user pointer`,
        sites,
        headline,
      });
    case "iomem":
      return oops(IOMEM_DEREFERENCE, {
        message: `direct ${access} through an __iomem pointer`,
        sites: [...sites, ["mapped here", block.allocatedAt]],
      });
    case "error":
      return oops(ERROR_POINTER_DEREFERENCE, {
        message: `${access} through the error pointer ${block.name}`,
        sites: [...sites, ["the error came from here", block.allocatedAt]],
        headline,
      });
    case "wild":
      return oops(WILD_POINTER, {
        message: `${access} through ${block.name ?? "a pointer that leads to no object"}`,
        sites: [...sites, ["the pointer came from here", block.allocatedAt]],
        headline,
      });
  }
  if (block.freed) accessAfterFree(block, `${access} ${write ? "to" : "from"}`);
  if (write && block.region === "literal") {
    oops(WILD_POINTER, {
      message: `${access} to ${block.name ? `the const variable "${block.name}"` : "a constant string"}`,
      sites: block.name ? [...sites, origin(block)] : sites,
      headline,
      help: `${block.name ? "Const data" : "A string"} is read-only. Copy it to a buffer, and change that.`,
    });
  }
  outOfBounds(pointer, offset, `${access} at`);
}

/** Reports the use of bytes that were never set, once: they count as set afterwards. */
export function usedUninitialized(
  block: Block,
  offset: number,
  size: number,
  severity?: Severity,
): void {
  report(UNINITIALIZED, {
    severity,
    message: `read of ${countBytes(size)} at offset ${offset} of ${block.describe()}, which nothing has set`,
    sites: [here("read here"), origin(block)],
    headline: `BUG: KMSAN: uninit-value in ${currentFunction()}`,
  });
  block.write(offset, block.bytes(offset, size));
}
