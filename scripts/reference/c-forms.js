// c-forms.json: how Linux declares each name that kmod exports. `npm run c-forms` writes it.
//
//   linux     the release that it was read from
//   absent    the names that Linux does not have
//   members   of each struct that only the kernel makes
//   headers   for each: the `constants` that it defines, and the `forms` of its other names
//
// A list of names is one string, with spaces between them.
import { readFileSync, writeFileSync } from "node:fs";

const FILE = new URL("c-forms.json", import.meta.url);

const split = (names) => names?.match(/\S+/g) ?? [];

/** Maps a name to `{ form, header, members }`, or to null if Linux does not have it. */
export function readCForms() {
  const { absent, members, headers } = JSON.parse(readFileSync(FILE, "utf8"));
  const all = new Map(split(absent).map((name) => [name, null]));
  for (const [header, { constants, forms = {} }] of Object.entries(headers)) {
    const defined = split(constants).map((name) => [name, `#define ${name}`]);
    for (const [name, form] of [...defined, ...Object.entries(forms)]) {
      all.set(name, { form, header: header || undefined });
    }
  }
  for (const [name, list] of Object.entries(members)) all.get(name).members = split(list);
  return all;
}

/** Takes a map like the one that `readCForms` gives. */
export function writeCForms(linux, all) {
  const absent = [];
  const members = {};
  const headers = {};
  for (const name of [...all.keys()].sort()) {
    const c = all.get(name);
    if (!c) {
      absent.push(name);
      continue;
    }
    if (c.members) members[name] = c.members.join(" ");
    headers[c.header] ??= {};
    const group = headers[c.header];
    if (c.form === `#define ${name}`) group.constants = [...split(group.constants), name].join(" ");
    else group.forms = { ...group.forms, [name]: c.form };
  }
  const sorted = Object.fromEntries(Object.entries(headers).sort(([a], [b]) => (a < b ? -1 : 1)));
  const contents = { linux, absent: absent.join(" "), members, headers: sorted };
  writeFileSync(FILE, `${JSON.stringify(contents, null, 2)}\n`);
}
