// What a program finds around it inside: its variables, and for a shell, its prompt.
import { basename, delimiter } from "node:path";
import { installed } from "../loader/installation.ts";

const PROMPT = "(kmod) ";

export function environmentFor(home: string): NodeJS.ProcessEnv {
  const PATH = [installed("inside/bin"), installed("bin"), process.env.PATH ?? "/usr/bin:/bin"];
  return {
    ...process.env,
    PATH: PATH.join(delimiter),
    KMOD_HOME: home,
    KMOD_ENTERED: home,
    KMOD_NODE: process.execPath,
    // Every process inside says that it is root, but the files of KMOD_HOME are still the user's.
    KMOD_USER: `${process.getuid?.()}`,
  };
}

/** The user's shell, with its own start-up files and then a prompt that says where it is. */
export function interactiveShell(): { argv: string[]; variables: NodeJS.ProcessEnv } {
  const { SHELL: shell = "/bin/sh", PS1 = "$ ", ZDOTDIR, HOME } = process.env;
  switch (basename(shell)) {
    case "bash":
      return { argv: [shell, "--rcfile", installed("inside/bashrc")], variables: {} };
    case "zsh":
      return {
        argv: [shell],
        variables: { ZDOTDIR: installed("inside/zsh"), KMOD_ZDOTDIR: ZDOTDIR ?? HOME },
      };
    case "fish": {
      const wrap = `functions -c fish_prompt own_prompt; function fish_prompt; echo -n '${PROMPT}'; own_prompt; end`;
      return { argv: [shell, "--init-command", wrap], variables: {} };
    }
    default:
      return { argv: [shell], variables: { PS1: PROMPT + PS1 } };
  }
}
