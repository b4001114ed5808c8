import { expect } from "vitest";
import { table } from "../../support/table.ts";

table(
  "shares out the minors of each kind of device",
  `[MIXER_READ(4).toString(16), MIXER_WRITE(4).toString(16)] ⇒ 80044d04 c0044d04
  const fops = { owner: THIS_MODULE }, special = (minor) => register_sound_special_device(fops, minor, null);
  [special(2), special(2), special(1), special(1), register_sound_mixer(fops, -1)] ⇒ 2 18 1 -2 0
  unregister_sound_special(2); unregister_sound_special(1); unregister_sound_mixer(0);`,
  "function exit() { unregister_sound_special(18); }",
  (machine) => expect(machine.ls("/sys/class/sound")).toEqual(["midi1"]),
);
