import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { sys_init_module } from "../../src/kernel/module/load.ts";
import { MAX_CACHED_FILES } from "../../src/loader/cache.ts";
import { compile } from "../../src/loader/compile.ts";
import { readSources } from "../../src/loader/sources.ts";
import { typecheck } from "../../src/loader/typecheck.ts";
import { Machine, moduleText } from "../support/machine.ts";

const root = fs.mkdtempSync(join(tmpdir(), "kmod-loader-"));
afterAll(() => fs.rmSync(root, { recursive: true }));

function save(path: string, content: string | Uint8Array) {
  fs.mkdirSync(dirname(join(root, path)), { recursive: true });
  fs.writeFileSync(join(root, path), content);
  return path;
}

const greeting = fs.readFileSync("fixtures/inputs/greeting.ts", "utf8");
const utf16 = (text) => Buffer.from(text, "utf16le");
const CP1252 = { "–": "\x96", "“": "\x93", "”": "\x94", "€": "\x80" };

function outcome(path: string) {
  const machine = new Machine();
  machine.run(sys_init_module(compile(readSources(path, root)), []));
  return [machine.dmesg.find((line) => line.includes("caf")), machine.found];
}

it.each(
  Object.entries({
    "bom.ts": `\ufeff${greeting}`,
    "crlf.ts": greeting.replaceAll("\n", "\r\n"),
    "cr.ts": greeting.replaceAll("\n", "\r"),
    "utf16le.ts": utf16(`\ufeff${greeting.replaceAll("\n", "\r\n")}`),
    "utf16be.ts": utf16(`\ufeff${greeting}`).swap16(),
    "bare-utf16le.ts": utf16(greeting),
    "bare-utf16be.ts": utf16(greeting).swap16(),
    "cp1252.ts": Buffer.from(
      greeting.replace(/[–“”€]/g, (character) => CP1252[character]),
      "latin1",
    ),
    "stray-byte.ts": Buffer.concat([Buffer.from(greeting), Buffer.from("// \xa9", "latin1")]),
    "ctrl-z.ts": `${greeting}\x1a`,
    "shebang.mts": greeting.replace("//", "#!"),
    "mes pilotes/é tè.js": greeting,
  }),
)("loads %s as it does the clean file", (name, content) => {
  const clean = outcome(save("clean.ts", greeting));
  expect(clean).toEqual([expect.stringContaining("|second line"), ["exception:12"]]);
  expect(outcome(save(name, content))).toEqual(clean);
});

it("gathers imports under paths as the user would type them, beside a link's target", () => {
  save("real/main.ts", 'import "./a.js"; // import "./gone"\nexport * from "../real/sub/b";');
  save("real/a.ts", 'import "./main";');
  save("real/sub/b.mts", "");
  expect(Object.keys(readSources("./real/main.ts", root).files)).toEqual([
    "./real/main.ts",
    "real/a.ts",
    "real/sub/b.mts",
  ]);
  fs.symlinkSync("real/a.ts", join(root, "link.ts"));
  expect(Object.keys(readSources("link.ts", root).files).slice(0, 2)).toEqual([
    "link.ts",
    "main.ts",
  ]);
});

it.each([
  ["absent.ts", undefined, /No such file/, 2],
  [".", undefined, /a directory/],
  ["/dev/zero", undefined, /not a regular file/],
  ["hello.cpp", "int x;", /C\+\+ source: kmod loads .*TypeScript/],
  ["hello.ko", "\x7fELF\0", /built for a real kernel/],
  ["hello.ko.xz", "\0", /built for a real kernel/],
  ["binary.ts", Buffer.from([0x7f, 0x45, 0, 0, 0, 0, 1, 2]), /binary file/],
  ["utf32.ts", Buffer.from([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0]), /UTF-32/],
  ["many.ts", Array.from({ length: 2000 }, (_, n) => `import "./${n}";`).join(""), /256 files/],
  ["huge.ts", " ".repeat(3 << 20), /2 MiB/],
])("says what is wrong with %s", (file, content, message, errno = undefined) => {
  if (content) save(file, content);
  const expected = { name: "LoadError", file, message: expect.stringMatching(message), errno };
  expect(() => readSources(file, root)).toThrow(expect.objectContaining(expected));
});

describe("the cache", () => {
  const sourcesOf = (name) => ({ entry: "m.ts", files: { "m.ts": moduleText("", name) } });
  const forget = () => {
    for (let index = 0; index < 64; index++) compile(sourcesOf(`other${index}`));
  };

  it("serves a second compilation, and compiles again if its entry is corrupt", () => {
    const cacheDirectory = join(root, "cache");
    const first = compile(sourcesOf("cached"), { cacheDirectory });
    expect(compile(sourcesOf("cached"))).toBe(first);
    const entry = join(cacheDirectory, fs.readdirSync(cacheDirectory)[0]);
    const good = fs.readFileSync(entry, "utf8");
    expect(fs.statSync(entry).mode & 0o777).toBe(0o600);

    forget();
    fs.utimesSync(entry, 0, 0);
    expect(
      new Machine().run(sys_init_module(compile(sourcesOf("cached"), { cacheDirectory }), [])),
    ).toBe(0);
    expect(fs.statSync(entry).mtimeMs).toBe(0);

    for (const corrupt of ["", good.slice(0, 200), good.replace('"cached"', '"cachet"')]) {
      forget();
      fs.writeFileSync(entry, corrupt);
      expect(compile(sourcesOf("cached"), { cacheDirectory }).name).toBe("cached");
      expect(fs.readFileSync(entry, "utf8")).toBe(good);
    }
  });

  it("does without a directory that it cannot write", () => {
    const cacheDirectory = join(root, save("plain-file", ""), "cache");
    expect(compile(sourcesOf("uncached"), { cacheDirectory }).name).toBe("uncached");
  });

  it("keeps a bounded number of files", () => {
    const cacheDirectory = join(root, "bounded");
    for (let index = 0; index < MAX_CACHED_FILES + 10; index++)
      compile(sourcesOf(`m${index}`), { cacheDirectory });
    expect(fs.readdirSync(cacheDirectory).length).toBeLessThanOrEqual(MAX_CACHED_FILES);
  });
});

it("checks types with no project, and with no globals of Node or the DOM", () => {
  const good = ["hello/hello.ts", "mailbox/mailbox.ts"].map((path) =>
    join(process.cwd(), "fixtures/linux", path),
  );
  save(
    "typed/part.ts",
    utf16("\ufeffexport const first: number = [1][0];\r\nexport const n: number = 'text';"),
  );
  const bad = save(
    "typed/bad.ts",
    'import { kfree } from "kmod";\nimport "./part.js";\nkfree();\nprocess; document;',
  );
  const errors = typecheck([...good, bad, "absent.ts"], root);
  expect(errors.map(({ file, line }) => `${file}:${line}`)).toEqual([
    "absent.ts:undefined",
    ...["typed/bad.ts:3", "typed/bad.ts:4", "typed/bad.ts:4", "typed/part.ts:2"],
  ]);
});
