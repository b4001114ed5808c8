import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeText } from "../../src/loader/decode.ts";
import { LoadError } from "../../src/loader/load-error.ts";
import { parseTranscript, transcribe } from "../../src/testing/transcript-format.ts";
import { recordResults } from "../../src/testing/transcript-update.ts";

const SEEDED = { seed: 6, numRuns: 400 };
const parse = (bytes: Buffer) => parseTranscript(decodeText(bytes, "a.t"));

/** As `--update` does, with these bytes for what each command printed. */
function update(bytes: Buffer, printed: Buffer[]) {
  const results = parse(bytes).map((step, index) => {
    const actual = transcribe(printed[index] ?? Buffer.alloc(0), "0", step.output);
    return {
      ...step,
      actual,
      passed: actual.join("\0") === step.output.join("\0") && actual.length === step.output.length,
    };
  });
  return { passed: results.every(({ passed }) => passed), bytes: recordResults(bytes, results) };
}

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "CR alone": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252 with Ctrl-Z": (text) => Buffer.from(`${text}\x1a`, "latin1"),
};

describe("output", () => {
  it.for([
    ["a\n\nb", [], ["a", "", "b (no-eol)"]],
    ["pid 123\n", ["pid \\d+ (re)"], ["pid \\d+ (re)"]],
    ["pid 123!\n", ["pid \\d+ (re)"], ["pid 123!"]],
    ["new\na.b+\n", ["?.*+ (glob)"], ["new", "?.*+ (glob)"]],
    ["ab\n", ["a\\* (glob)"], ["ab"]],
    ["x\n", ["( (re)"], ["x"]],
    ["\t\r\n", ["\\t\\r (esc)"], ["\\t\\r (esc)"]],
    ["a\rb\r\n", [], ["a\\r (no-eol) (esc)", "b\\r (esc)"]],
    ["a\rb\n", ["a\\x0db (esc)"], ["a\\x0db (esc)"]],
    ["$ rm \\\n\0", [], ["\\x24 rm \\x5c (esc)", "\\x00 (no-eol) (esc)"]],
  ])("%j, where %j is expected, is written %j", ([printed, expected, written]) => {
    expect(transcribe(Buffer.from(printed), "0", expected)).toEqual(written);
  });
});

describe("the parser", () => {
  it.for(["\t$ kmod lsmod", " $ kmod lsmod", "    $ kmod lsmod", "\u00a0\u00a0$ kmod lsmod"])(
    "does not take %j for prose",
    (line) => expect(() => parseTranscript(`  $ true\n\n${line}\n`)).toThrow("exactly two spaces"),
  );

  it("gives steps that are at their lines, or a LoadError, for any text", () => {
    const piece = fc.constantFrom(
      "\n",
      "\n  $ ",
      "\n  > ",
      "\n  ",
      "$",
      " ",
      "\t",
      "[1]",
      "é",
      "x",
    );
    const property = fc.property(fc.array(piece, { size: "medium" }), (pieces) => {
      const text = pieces.join("");
      const lines = text.split("\n");
      let steps = [];
      try {
        steps = parseTranscript(text);
      } catch (error) {
        return void expect(error).toBeInstanceOf(LoadError);
      }
      expect(steps.length).toBe(lines.filter((line) => line.startsWith("  $ ")).length);
      for (const { line, command, output } of steps) {
        const own = lines.slice(line - 1, line - 1 + command.length + output.length);
        expect(own.map((each, at) => each.slice(at < command.length ? 4 : 2))).toEqual([
          ...command,
          ...output,
        ]);
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe.for(Object.entries(ENCODINGS))("updating a file in %s", ([, encode]) => {
  const before = "Café \n  $ one\n  > more\n  old\n  n=\\d (re)\n\n  indented prose\n  $ two";

  it("changes only the output that differs", () => {
    const printed = ["n=1\nnaïve\n", "last\n"].map((text) => Buffer.from(text));
    const after =
      "Café \n  $ one\n  > more\n  n=\\d (re)\n  naïve\n\n  indented prose\n  $ two\n  last";
    expect(update(encode(before), printed).bytes).toEqual(encode(after));
  });

  it("records any bytes so that they pass, and so that others do not", () => {
    const text = fc.constantFrom(
      "\n",
      "\r",
      "$ ",
      "> ",
      "\\",
      " (esc)",
      " (re)",
      "é",
      "Ã©",
      "日",
      "\x1a",
      "\ufeff",
    );
    const piece = fc.oneof(text.map(Buffer.from), fc.uint8Array({ maxLength: 3 }));
    const output = fc.array(piece).map((pieces) => Buffer.concat(pieces));
    const property = fc.property(output, output, (first, second) => {
      const { bytes } = update(encode(before), [first, second]);
      expect(parse(bytes).map(({ command }) => command)).toEqual([["one", "more"], ["two"]]);
      expect(update(bytes, [first, second])).toEqual({ passed: true, bytes });
      expect(update(bytes, [first, Buffer.concat([second, Buffer.from("z\n")])]).passed).toBe(
        false,
      );
    });
    fc.assert(property, { ...SEEDED, numRuns: 150 });
  });
});
