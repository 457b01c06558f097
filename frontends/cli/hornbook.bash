# Bash completion for hornbook. The words come from the program's own --help, so they cannot go stale.
# shellcheck shell=bash
_hornbook() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} program=${COMP_WORDS[0]} words
  if ((COMP_CWORD == 1)); then
    words=$("$program" --help | sed -n '/^Subcommands/I,$ s/^  \([a-z-]\{1,\}\) .*/\1/p')
  elif [[ $word == -* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -o -- '--[a-z-]*')
  elif [[ $before == --* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n "s/^ *$before .*{\(.*\)}.*/\1/p" | tr , ' ')
  fi
  mapfile -t COMPREPLY < <(compgen -W "${words:-}" -- "$word")
}
complete -o default -F _hornbook hornbook
