// A command of user space, as plain data: journals and replay files store these.
import * as z from "zod/mini";
import type { Verb } from "./verb.ts";
import * as verbs from "./verbs/index.ts";

type AnyVerb = (typeof verbs)[keyof typeof verbs];

export type Command = z.infer<AnyVerb["schema"]>;
export type CommandOf<Name extends Command["verb"]> = Extract<Command, { verb: Name }>;

const all: AnyVerb[] = Object.values(verbs);
const byName = new Map(all.map((verb) => [verb.schema.shape.verb.def.values[0], verb]));

export const commandSchema: z.ZodMiniType<Command> = z.discriminatedUnion(
  "verb",
  all.map(({ schema }) => schema) as [AnyVerb["schema"]],
);

export function verbOf(command: Command): Verb<z.ZodMiniObject> {
  return byName.get(command.verb) as Verb<z.ZodMiniObject>;
}

/** The command line that a person would type, ready for a shell. */
export function formatCommand(command: Command): string {
  return verbOf(command).format(command);
}
