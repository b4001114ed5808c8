// Runs before each test file when CALLED_EXPORTS names a directory, and leaves a record there.
import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { callRecord, watchExports } from "./called-exports.ts";

watchExports();

afterAll(() => {
  const path = join(process.env.CALLED_EXPORTS, `${randomUUID()}.json`);
  writeFileSync(path, JSON.stringify(callRecord()));
});
