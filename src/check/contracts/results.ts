// Holds what a method returned against what it did.
import { running } from "../../kernel/core/context.ts";
import * as errno from "../../kernel/core/errno.ts";
import { type LabelledSite, report } from "../../kernel/core/report.ts";
import { countBytes } from "../../kernel/data/bad-access.ts";
import { LOCK_HELD_ON_RETURN } from "../../kernel/locking/lockdep/findings.ts";
import type { CompiledModule } from "../../loader/compile.ts";
import { ENDLESS_WRITE } from "../../user/findings.ts";
import { hasReached, siteAt, uses } from "../facts.ts";
import type { Call } from "./call.ts";
import { IGNORED_COPY_FAILURE, POSITIVE_ERRNO, WRONG_READ_COUNT } from "./findings.ts";

/** It returns 0 once its buffer is full, and Linux's own drivers pass that on. */
const STOCK_WRITE = /^simple_write_to_buffer$/;

function returned(): LabelledSite {
  return ["returned here", running.task.returnedAt];
}

/** 22 is a fine count, so this takes a line that says EINVAL, and that has just been run. */
function checkSign(image: CompiledModule, call: Call, result: number): boolean {
  const moved = call.name === "read" || call.name === "write";
  if (moved && [call.request, call.copiedIn, call.copiedOut].includes(result)) return false;
  const end = running.task.returnedAt;
  const suspects = image.facts.bareErrnos.filter(
    ({ value, span }) => value === result && hasReached(image, span),
  );
  const culprit = suspects.find(({ span }) => span.line === end?.line) ?? suspects[0];
  if (!culprit) return false;
  report(POSITIVE_ERRNO, {
    message: `${end?.function} returned ${culprit.name} (${result}), which its caller takes for success`,
    sites: [
      ["no minus sign here", siteAt(image, culprit.span)],
      ...(culprit.span.line === end?.line ? [] : [returned()]),
    ],
  });
  return true;
}

/** No read or write moves 4 GiB, so such a count is an errno that lost its sign in 32 bits. */
function checkWidth({ name }: Call, result: number): boolean {
  if (result < 2 ** 31 || (name !== "read" && name !== "write")) return false;
  const lost = Object.entries(errno).find(
    ([word, value]) => /^E[A-Z0-9]+$/.test(word) && value === 2 ** 32 - result,
  );
  if (!lost) return false;
  report(POSITIVE_ERRNO, {
    message: `the ${name} returned ${result}, which is -${lost[0]} as an unsigned int, and its caller takes that for success`,
    sites: [returned()],
    help: "Keep an errno in a signed type. In `failed ? -EFAULT : size`, an unsigned int `size` makes both unsigned.",
  });
  return true;
}

function checkFailedCopy({ name, failedAt, copiedIn, copiedOut }: Call, result: number): boolean {
  // A read or write may stop at the fault, and count what it had moved until then.
  const honest = name === "read" ? result <= copiedOut : name === "write" && result <= copiedIn;
  if (!failedAt || honest) return false;
  report(IGNORED_COPY_FAILURE, {
    message: `${failedAt.callee ?? "a copy"} failed on a bad address, but the ${name} returned ${result}`,
    sites: [["failed here", failedAt], returned()],
  });
  return true;
}

function checkRead({ request, copiedOut, copiedAt, failedAt }: Call, result: number): void {
  const lost = result === 0 && copiedOut > 0 && !failedAt;
  if (!lost && (result <= copiedOut || result > request)) return;
  report(WRONG_READ_COUNT, {
    message: `read copied ${countBytes(copiedOut)} and returned ${result}${lost ? ", which means end of file" : ""}`,
    sites: copiedAt ? [returned(), ["copied here", copiedAt]] : [returned()],
    severity: lost ? "error" : "warning",
  });
}

function checkEmptyWrite(image: CompiledModule, call: Call, writtenBefore: boolean): void {
  const { request, copiedIn, failedAt, position } = call;
  if (request === 0 || failedAt || (copiedIn === 0 && uses(image, STOCK_WRITE))) return;
  const full = copiedIn === 0 && (writtenBefore || position > 0);
  report(ENDLESS_WRITE, {
    message: `write of ${countBytes(request)} returned 0, so its caller tries again for ever`,
    sites: [returned()],
    severity: full ? "warning" : "error",
    help: full ? "When there is no room, return -ENOSPC, or wait for some." : undefined,
  });
}

/** A call that works may mean to keep a semaphore, for a later one to raise. One that fails does not. */
export function checkSemaphore({ name, semaphore }: Call, result: number): void {
  if (!semaphore) return;
  report(LOCK_HELD_ON_RETURN, {
    message: `the ${name} failed with ${result}, and did not give ${semaphore.what} back`,
    sites: [returned(), ["taken here", semaphore.site]],
    help: "Call up() on every path that fails after the semaphore has been taken.",
  });
}

/** Runs as a call that reached the module returns. */
export function checkResult(
  image: CompiledModule,
  call: Call,
  result: number,
  writtenBefore: boolean,
): void {
  if (result < 0 || call.name === "poll" || call.name === "other") return;
  if (checkSign(image, call, result) || checkWidth(call, result)) return;
  if (checkFailedCopy(call, result)) return;
  if (call.name === "read") checkRead(call, result);
  if (call.name === "write" && result === 0) checkEmptyWrite(image, call, writtenBefore);
}
