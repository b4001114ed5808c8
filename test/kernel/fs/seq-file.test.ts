import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ENOMEM } from "../../../src/kernel/core/errno.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { DEBUG, loaded, readAt, readFrom } from "./session.ts";

function printed(body: string) {
  const machine = loaded(`function show(m) { ${body}; return 0; }
    function init() { proc_create_single("f", 0, null, show); }`);
  const text = machine.cat("/proc/f");
  expect(machine.found).toEqual([]);
  return text;
}

describe("seq_file", () => {
  it("gives the right bytes for any reads at any offsets", () => {
    const widths = [3, 0, 4095, 1, 4096, 700, 700, 9000, 0, 5, 2000, 2095, 1];
    const whole = widths.map((width, i) => (i === 5 ? "" : String(i % 10).repeat(width))).join("");
    const machine = loaded(`const widths = [${widths}];
      const at = (pos) => (pos.value < widths.length ? pos.value : null);
      const ops = {
        start: (m, pos) => at(pos), next: (m, v, pos) => (pos.value++, at(pos)), stop() {},
        show(m, i) { seq_puts(m, String(i % 10).repeat(widths[i])); return i === 5 ? SEQ_SKIP : 0; },
      };
      function init() { proc_create_seq("f", 0, null, ops); }`);
    const read = fc.record({
      jump: fc.option(fc.nat(whole.length + 9), { freq: 2 }),
      count: fc.integer({ min: 1, max: 6000 }),
    });
    function* program(reads) {
      const fd = yield* sys_open("/proc/f", 0);
      const results = [];
      let offset = 0;
      for (const { jump, count } of reads) {
        offset = jump ?? offset;
        const text = yield* readFrom(fd, offset, count);
        results.push({ offset, text });
        offset += text.length;
      }
      return results;
    }
    const property = fc.property(fc.array(read, { minLength: 1 }), (reads) => {
      for (const { offset, text } of machine.run(program(reads))) {
        expect(text).toBe(whole.slice(offset, offset + Math.max(text.length, 1)));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
    expect(machine.cat("/proc/f", 1000)).toBe(whole);
  });

  it.each([
    [`seq_escape(m, "a b\\n", " \\n")`, "a\\040b\\012"],
    [`seq_escape_mem(m, 'a"\\n\\0\\x01', 5, ESCAPE_ANY_NP, null)`, 'a"\\n\\0\\001'],
    [`seq_escape_str(m, "a,é", ESCAPE_HEX | ESCAPE_NAP | ESCAPE_APPEND, ",")`, "a\\x2c\\xc3\\xa9"],
    [`seq_write(m, "a\\0b", 3); seq_putc(m, 65)`, "a\0bA"],
    [`seq_setwidth(m, 5); seq_puts(m, "ab"); seq_pad(m, "|")`, "ab   |"],
    [
      `seq_put_decimal_ull(m, "", 7); seq_put_decimal_ll(m, " ", -8n); seq_put_hex_ll(m, ":", 255, 4); seq_put_decimal_ull_width(m, null, 9, 3)`,
      "7 -8:00ff  9",
    ],
    [`seq_file_path(m, m.file, "f")`, "/proc/\\146"],
    [`const p = variable(ptr(u8)); seq_get_buf(m, p); seq_commit(m, sprintf(p.value, "hi"))`, "hi"],
    [
      `seq_hex_dump(m, "> ", DUMP_PREFIX_OFFSET, 16, 1, "0123456789abcdefg", 17, true)`,
      `> 00000000: 30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66  0123456789abcdef\n> 00000010: 67${" ".repeat(47)}g\n`,
    ],
  ])("prints with %s", (body, expected) => {
    expect(printed(body)).toBe(expected);
  });

  it("fails a record that can never fit", () => {
    expect(printed("seq_commit(m, -1)")).toBe(-ENOMEM);
  });

  it("gives each open its own private state, and frees it", () => {
    const machine = loaded(`const ops = {
        start: (m, pos) => (pos.value < 3 ? m.private : null),
        next: (m, v, pos) => (++pos.value < 3 ? v : null), stop() {},
        show(m, v) { seq_printf(m, "%s%d", pde_data(file_inode(m.file)), v[0]++); return 0; },
      };
      function init() { proc_create_seq_private("f", 0, null, ops, 4, "#"); }
      function exit() { remove_proc_entry("f", null); }`);
    expect([machine.cat("/proc/f"), machine.cat("/proc/f")]).toEqual(["#0#1#2", "#0#1#2"]);
    machine.rmmod();
    expect(machine.found).toEqual([]);
  });

  it("walks an hlist behind a header", () => {
    const machine = loaded(`const item = struct({ node: hlist_node, id: int });
      const items = variable(array(item, 2), [{ id: 1 }, { id: 2 }]);
      const head = HLIST_HEAD();
      const fops = DEFINE_SEQ_ATTRIBUTE({
        start: (m, pos) => seq_hlist_start_head(m.private, pos.value),
        next: (m, v, pos) => seq_hlist_next(v, m.private, pos), stop() {},
        show(m, v) { seq_printf(m, "%d", v === SEQ_START_TOKEN ? 0 : hlist_entry(v, item, "node").id); return 0; },
      });
      function init() {
        for (const each of items) hlist_add_head(each.node, head);
        debugfs_create_file("f", 0o444, null, head, fops);
      }`);
    expect(machine.cat(`${DEBUG}/f`, 1)).toBe("021");
  });
});

describe("read_proc", () => {
  function withCallback(body: string) {
    return loaded(`import { cast, PAGE_SIZE, sprintf, memset, defineModule } from "kmod";
      import { create_proc_read_entry } from "kmod/legacy";
      function read(page, start, offset, count, eof, data) { ${body} }
      function init() { create_proc_read_entry("f", 0, null, read, "data"); }`);
  }

  it("is read to the end when it prints the whole file and never sets eof", () => {
    const machine = withCallback(`return sprintf(page, "my %s", data);`);
    expect([machine.cat("/proc/f", 2), machine.run(readAt("/proc/f", 3))]).toEqual([
      "my data",
      "data",
    ]);
  });

  it("serves more than a page when it points start at the bytes for the offset", () => {
    const machine = withCallback(
      `const n = Math.min(count, 10000 - offset); memset(page, 120, n); start.value = page; return n;`,
    );
    expect(machine.cat("/proc/f")).toBe("x".repeat(10000));
  });

  it("counts records when it sets start to a number", () => {
    const machine = withCallback(
      `start.value = 1; return offset < 3 ? sprintf(page, "row %d;", offset) : 0;`,
    );
    expect(machine.cat("/proc/f")).toBe("row 0;row 1;row 2;");
  });
});
