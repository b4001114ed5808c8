import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { referencePages } from "../../scripts/reference/pages.js";
import { buildReference } from "../../scripts/reference/reference.js";
import { formatTopic } from "../../src/cli/explain/text.ts";
import { findTopics, nearNames } from "../../src/cli/explain/topics.ts";
import { Shell } from "../support/shell.ts";

let reference: any;
beforeAll(async () => {
  reference = await buildReference();
});

const namesOf = (test) =>
  reference.symbols.filter(test).map(({ name, file }) => `${name} in ${file}`);
const explain = (name: string) =>
  findTopics(reference, name)
    .map((topic) => formatTopic(topic, {}))
    .join("")
    .replace(/\s+/g, " ");

describe("the reference", () => {
  it("has a doc comment for every export", () => {
    expect(namesOf(({ doc }) => doc === "")).toEqual([]);
  });

  it('has "May sleep." or "Never sleeps." for every function that can give up the CPU', () => {
    expect(namesOf(({ kind, sleeps }) => kind === "function" && !sleeps)).toEqual([]);
  });

  it("is in docs/ as `npm run docs` would write it", () => {
    const pages = referencePages(reference);
    const present = [
      "docs/api.md",
      "docs/findings.md",
      ...readdirSync("docs/api").map((name) => `docs/api/${name}`),
    ];
    expect(present.sort()).toEqual([...pages.keys()].sort());
    expect(present.filter((path) => readFileSync(path, "utf8") !== pages.get(path))).toEqual([]);
  });
});

describe("kmod explain", () => {
  it("gives a function's signature, contract and C form", () => {
    const text = explain("mutex_lock");
    expect(text).toContain("mutex_lock(lock: mutex): void Takes the mutex");
    expect(text).toContain("void mutex_lock(struct mutex *lock) declared in <linux/mutex.h>");
  });

  it.each(["kmalloc", "kmalloc_array", "copy_to_user", "msleep", "wait_event"])(
    "says that %s may sleep",
    (name) => {
      expect(explain(name)).toContain("context: may sleep");
    },
  );

  it.each(["spin_lock", "kfree", "mutex_trylock", "udelay", "flush_signals"])(
    "says that %s never sleeps",
    (name) => {
      expect(explain(name)).toContain("context: never sleeps");
    },
  );

  it("shows a macro's parameters, and says which names are kmod's own", () => {
    expect(explain("container_of")).toContain("#define container_of(ptr, type, member)");
    expect(explain("mem_stat")).toContain("kmod's own");
  });

  it("knows the names that only C has", () => {
    expect(explain("module_init")).toMatch(/^#define module_init\(\w+\) in C: declared in <linux/);
    expect(explain("__user")).toContain("#define __user");
    expect(explain("__kmod_call")).toBe("");
  });

  it("lists the members that a module may use, and not the emulator's", () => {
    expect(explain("struct file")).toContain("private_data");
    expect(explain("struct file")).not.toContain("pinned");
  });

  it.each(["EINVAL", "-EINVAL", "einval", "22", "-22", "Invalid argument"])(
    "takes the errno %s",
    (name) => {
      expect(explain(name)).toMatch(/^EINVAL = 22 .* prints "Invalid argument"/);
    },
  );

  it("shows a wrong and a right example for each kind of finding, wherever it is defined", () => {
    expect(reference.findings.map(({ kind }) => kind)).toEqual(
      expect.arrayContaining(["use-after-free", "endless-write", "runaway"]),
    );
    for (const { kind } of reference.findings)
      expect(explain(`error[${kind}]`)).toMatch(/note: \S.* wrong: \S.* right: \S/);
  });

  it("shows each example in the languages that it is written in", () => {
    expect(explain("double-lock")).toMatch(/In C wrong: mutex_lock\(&lock.* In TypeScript wrong: /);
    expect(explain("positive-errno")).toContain("In C and TypeScript wrong: ");
    expect(explain("missing-value")).not.toContain("In C");
    const inC = reference.findings.filter(({ language }) => language !== "TypeScript");
    for (const { c, wrong, right } of inC) {
      expect(JSON.stringify(c ?? [wrong, right])).not.toMatch(/=>|\.value|\bnull\b|const \w+ =/);
    }
  });

  it("suggests the nearest names", () => {
    expect(nearNames(reference, "kmaloc")[0]).toBe("kmalloc");
    expect(nearNames(reference, "use-after")).toContain("use-after-free");
    expect(nearNames(reference, "9999")).toEqual([]);
  });

  it("answers from what the build extracted", async () => {
    const shell = new Shell();
    expect(await shell.ok("explain")).toMatch(/^data-race +\S/m);
    expect(await shell.ok("explain -EFAULT")).toContain("Bad address");
    expect(await shell.run("explain mutex_lok")).toMatchObject({
      status: 1,
      err: expect.stringContaining("Did you mean mutex_lock"),
    });
  });
});
