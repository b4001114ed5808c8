// What can be tested of the recorder without QEMU, and that each transcript can be recorded again.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { missingPackages } from "../../scripts/linux/installation.ts";
import { parseTranscript } from "../../src/testing/transcript-format.ts";
import { project, REPOSITORY, repositoryFile } from "../support/project.ts";

const transcripts = readdirSync(`${REPOSITORY}fixtures/linux`, { recursive: true })
  .filter((path) => path.endsWith(".t"))
  .map((path) => `fixtures/linux/${path}`);

it.each([...transcripts, "fixtures/differences/linux.t"])(
  "%s has the C source of each module that it loads",
  (path) => {
    const loaded = parseTranscript(repositoryFile(path))
      // A file that insmod could not open is missing on purpose.
      .filter(({ output }) => !output.some((line) => line.includes("could not load module")))
      .flatMap(({ command }) => [...command.join("\n").matchAll(/insmod \S*?([\w-]+)\.ts\b/g)])
      .map(([, name]) => join(dirname(path), `${name}.c`));
    expect(loaded).not.toEqual([]);
    expect(loaded.filter((source) => !existsSync(REPOSITORY + source))).toEqual([]);
  },
);

describe("the recorder", () => {
  const HEADERS = "usr/src/linux-headers-6.12.9+deb12-amd64/Makefile";
  const IMAGE = "boot/vmlinuz-6.12.9+deb12-amd64";
  const record = `PATH=/nowhere "${process.execPath}" "${REPOSITORY}scripts/record.js"`;

  it.each([
    [[], ["linux-headers-6.12-amd64", "linux-image-6.12-amd64"]],
    [[HEADERS], ["linux-image-6.12.9+deb12-amd64"]],
    [[HEADERS, IMAGE], []],
  ])("given %j, asks for %j", (paths, packages) => {
    const { cwd } = project(Object.fromEntries(paths.map((path) => [path, ""])));
    expect(missingPackages(`${cwd}/`).filter((name) => name.startsWith("linux-"))).toEqual(
      packages,
    );
  });

  it("names QEMU's package when it is missing, and leaves the transcript alone", () => {
    const { cwd, sh, read } = project({ "new.t": "  $ kmod lsmod\n" });
    const { status, err } = sh(`${record} new.t`, { INIT_CWD: cwd });
    expect(status).toBe(2);
    expect(err).toMatch(
      /^record: packages are missing.*\n {2}apt-get install .*qemu-system-x86 .*\n$/,
    );
    expect(read("new.t")).toBe("  $ kmod lsmod\n");
  });

  it("refuses a path that is no transcript", () => {
    const { status, err } = project({}).sh(`${record} absent.t`);
    expect(status).toBe(2);
    expect(err).toBe("record: absent.t is not a transcript: give the path of a .t file\n");
  });
});
