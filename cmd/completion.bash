# Bash completion for Hedge's tools. It offers whatever a tool's --help lists.

# The names under a heading of the help, such as "Algorithms".
_hedge_section() {
    sed -n "/^$1:/,/^\$/s/^  \([a-z][a-z0-9-]*\).*/\1/p"
}

# A line for each option of the help: its long name, its letter or '.', and its argument, if any.
_hedge_options() {
    sed -n -E -e 's/^      --/  ., --/' \
        -e 's/^  (-.|\.), (--[a-z0-9-]+)( [^ ]+)?( .*)?$/\2 \1\3/p'
}

_hedge() {
    local word=$2 previous=$3 tool=("$1") family='' help name letter argument options='' words=''

    # Bash splits --format=json at the sign.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ $1 == *graph-gen ]] && ((COMP_CWORD > 1)); then
        family=${COMP_WORDS[1]}
        tool+=("$family")
    fi
    COMPREPLY=()
    help=$("${tool[@]}" --help 2>/dev/null) || return 0

    while read -r name letter argument; do
        options+=" $name"
        [[ $argument && ($previous == "$name" || $previous == "${letter#.}") ]] || continue
        case "$name $argument" in
        --algorithm*) words="auto $(_hedge_section Algorithms <<<"$help")" ;;
        *'|'*) words=${argument//|/ } ;;
        *FILE) return 0 ;;
        *) words=' ' ;;
        esac
    done < <(_hedge_options <<<"$help")

    if [[ $words ]]; then
        :
    elif [[ $word == -* ]]; then
        words=$options
    elif [[ $family == example ]]; then
        words=$("${tool[@]}" | cut -f 1)
    elif [[ $family && $family != convert ]]; then
        words=$options
    else
        words=$(_hedge_section Families <<<"$help")
    fi

    # With nothing to offer, bash completes the names of files.
    [[ $words ]] || return 0
    compopt +o default 2>/dev/null
    while read -r name; do
        COMPREPLY+=("$name")
    done < <(compgen -W "$words" -- "$word")
}

complete -o default -F _hedge efh-solve rsp-solve ctp-solve rsmdp-solve graph-gen
