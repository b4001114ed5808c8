import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { addToHistory, readHistory } from "../../src/cli/shell/history.ts";
import { secureHome } from "../../src/host/home.ts";
import { temporaryFolder } from "../support/shell.ts";

function folderWith(name: string, mode = 0o755) {
  const home = temporaryFolder();
  fs.chmodSync(home, mode);
  fs.writeFileSync(join(home, name), "mine\n");
  return home;
}

describe("a KMOD_HOME that is the user's own folder", () => {
  it.each(["host.log", "socket", "journal", "journal.new", "journal.failed", "starting", "lock.1"])(
    "is refused if it holds their %s",
    (name) => {
      const home = folderWith(name);
      expect(() => secureHome(home)).toThrow(`holds ${name}, which kmod would overwrite`);
      expect(fs.statSync(home).mode & 0o777).toBe(0o755);
    },
  );

  it.each(["notes.txt", "journal.txt", "cache"])("keeps its mode if it holds %s", (name) => {
    const home = folderWith(name);
    secureHome(home);
    expect(fs.statSync(home).mode & 0o777).toBe(0o755);
  });

  it("is closed to others' writes if it is empty", () => {
    const home = temporaryFolder();
    fs.chmodSync(home, 0o775);
    secureHome(home);
    expect(fs.statSync(home).mode & 0o777).toBe(0o755);
  });

  it("keeps a file named history as it is", () => {
    const home = folderWith("history");
    vi.stubEnv("KMOD_HOME", home);
    onTestFinished(() => vi.unstubAllEnvs());
    addToHistory("lsmod");
    expect(readHistory()).toEqual(["lsmod", "mine"]);
    expect(fs.readFileSync(join(home, "history"), "utf8")).toBe("mine\n");
  });
});
