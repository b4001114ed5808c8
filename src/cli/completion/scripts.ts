// Completion scripts. Commands and options are written into them; what only a running kernel knows
// they ask for at each Tab, in a way that never boots one.
import { quote } from "../../user/command-line.ts";
import type { Candidates, CommandGrammar, Source } from "./grammar.ts";

type Script = (commands: readonly CommandGrammar[]) => string;

const PROGRAMS = ["kmod", "kmodts"];

/** The arguments with which kmod lists a source's candidates. The word follows those for "paths". */
const QUERIES = {
  paths: "inspect --no-boot --paths",
  modules: "inspect --no-boot --modules",
  topics: "explain --names",
} satisfies Partial<Record<Source, string>>;

/** For bash and zsh: sets `flags`, `choices` and `source` from `command` and `previous`. */
function caseStatement(commands: readonly CommandGrammar[]): string {
  const set = ({ words, source }: Candidates) =>
    `choices=${quote(words.join(" "))} source=${source}`;
  const arms = commands.flatMap(({ name, options, operands }) => {
    const flags = options.flatMap((option) => option.flags).join(" ");
    const values = options.flatMap(({ flags, value }) =>
      value ? `    ${flags.map((flag) => `${name},${flag}`).join("|")}) ${set(value)} ;;` : [],
    );
    return [...values, `    ${name},*) flags=${quote(flags)} ${set(operands)} ;;`];
  });
  const names = { words: commands.map(({ name }) => name), source: "none" } as const;
  return ['  case "$command,$previous" in', ...arms, `    help,*) ${set(names)} ;;`, "  esac"].join(
    "\n",
  );
}

const bash: Script = (
  commands,
) => `# kmod's completion for bash. In ~/.bashrc: eval "$(kmod completion bash)"
_kmod_ts() {
  local program=$1 word=$2 previous=$3 command=\${COMP_WORDS[1]} flags= choices= source=none found=
  if ((COMP_CWORD == 1)); then command=help; fi
${caseStatement(commands)}
  if [[ $word == -* ]]; then choices=$flags source=none; fi
  case $source in
    files) found=$(compgen -f -- "$word"); compopt -o filenames 2>/dev/null ;;
    paths) found=$("$program" ${QUERIES.paths} "$word" 2>/dev/null) ;;
    modules) found=$("$program" ${QUERIES.modules} 2>/dev/null) ;;
    topics) found=$("$program" ${QUERIES.topics} 2>/dev/null) ;;
  esac
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
  local each
  while IFS= read -r each; do
    if [[ -z $each || $each != "$word"* ]]; then continue; fi
    # A module chooses its files' names, so they are quoted.
    if [[ $source != files ]]; then printf -v each %q "$each"; fi
    COMPREPLY+=("$each")
  done <<<"$found"
  if [[ $source == paths && \${COMPREPLY[0]-} == */ ]]; then compopt -o nospace 2>/dev/null; fi
}
complete -F _kmod_ts ${PROGRAMS.join(" ")}
`;

const zsh: Script = (commands) => `#compdef ${PROGRAMS.join(" ")}
# kmod's completion for zsh. In ~/.zshrc, after compinit: eval "$(kmod completion zsh)"
_kmod_ts() {
  local program=$words[1] command=$words[2] previous=$words[CURRENT-1] flags= choices= source=none
  local -a found
  if ((CURRENT == 2)); then
    found=(
${commands.map(({ name, summary }) => `      ${quote(`${name}:${summary}`)}`).join("\n")}
    )
    _describe command found
    return
  fi
${caseStatement(commands)}
  if [[ $PREFIX == -* ]]; then choices=$flags source=none; fi
  case $source in
    files) _files ;;
    paths) found=(\${(f)"$($program ${QUERIES.paths} "$PREFIX" 2>/dev/null)"}) ;;
    modules) found=(\${(f)"$($program ${QUERIES.modules} 2>/dev/null)"}) ;;
    topics) found=(\${(f)"$($program ${QUERIES.topics} 2>/dev/null)"}) ;;
  esac
  compadd -S '' -- \${(M)found:#*/}
  compadd -- \${found:#*/} \${=choices}
  ((compstate[nmatches] > 0))
}
if [[ $funcstack[1] == _kmod* ]]; then _kmod_ts "$@"; else compdef _kmod_ts ${PROGRAMS.join(" ")}; fi
`;

const fishQuote = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;

function fishCandidates({ words, source }: Candidates): string {
  const prefix = source === "paths" ? "=(commandline -ct | string collect -a)" : "";
  const asked =
    source === "files" || source === "none" ? [] : [`(__kmod_ts_ask ${QUERIES[source]}${prefix})`];
  const all = [...words, ...asked].join(" ");
  return `${source === "files" ? " -F" : " -f"}${all && ` -a ${fishQuote(all)}`}`;
}

const fish: Script = (commands) => {
  const lines = commands.flatMap(({ name, summary, options, operands }) => {
    const after = `complete -c $program -n '__kmod_ts_after ${name}'`;
    return [
      `complete -c $program -n '__fish_use_subcommand; or __kmod_ts_after help' -a ${name} -d ${fishQuote(summary)}`,
      after + fishCandidates(operands),
      ...options.map(({ flags, description, value }) => {
        const spellings = flags.map((flag) =>
          flag.replace(/^--?/, (dashes) => (dashes === "-" ? "-s " : "-l ")),
        );
        return `${after} ${spellings.join(" ")}${value ? ` -r${fishCandidates(value)}` : ""} -d ${fishQuote(description)}`;
      }),
    ];
  });
  return `# kmod's completion for fish. In ~/.config/fish/config.fish: kmod completion fish | source
function __kmod_ts_after
    set -l words (commandline -opc)
    test "$words[2]" = $argv[1]
end
function __kmod_ts_ask
    set -l words (commandline -opc)
    $words[1] $argv 2>/dev/null
end
for program in ${PROGRAMS.join(" ")}
    complete -c $program -e
    complete -c $program -n '__fish_use_subcommand; or __kmod_ts_after help' -f
${lines.map((line) => `    ${line}`).join("\n")}
end
`;
};

export const SCRIPTS: Readonly<Record<string, Script>> = { bash, zsh, fish };
